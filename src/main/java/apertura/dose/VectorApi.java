package apertura.dose;

/** The JDK's Vector API. Naming its module on the command line makes the JVM print a warning, so it is loaded here instead. */
public final class VectorApi {
    private static final String MODULE = "jdk.incubator.vector";

    /** Only then may a class that uses it be loaded. */
    public static final boolean PRESENT = ModuleLayer.boot().findModule(MODULE).isPresent() || load();

    private VectorApi() {}

    /** As the JDK loads its own management agent. The jar's manifest grants the access. */
    private static boolean load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
            return true;
        } catch (ReflectiveOperationException unavailable) {
            return false;
        }
    }
}
