package apertura.cohort;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** A lost connection or a closed terminal must not cancel a cluster's jobs, as the shutdown hook for Ctrl-C does. */
final class Hangup {
    private static final int STATUS = 129;

    private Hangup() {}

    /** Java's one way to tell signals apart is sun.misc.Signal, which the compiler warns of unless it is reached by reflection. */
    static void endsAtOnce() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle halt = MethodHandles.publicLookup()
                    .findVirtual(Runtime.class, "halt", MethodType.methodType(void.class, int.class));
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("HUP"),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler,
                                    MethodHandles.dropArguments(
                                            MethodHandles.insertArguments(halt, 0, Runtime.getRuntime(), STATUS),
                                            0,
                                            signal)));
        } catch (ReflectiveOperationException noSuchSignal) {
            // Windows has no hang-up.
        }
    }
}
