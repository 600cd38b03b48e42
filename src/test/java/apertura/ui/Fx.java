package apertura.ui;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javafx.application.Platform;
import org.testfx.api.FxToolkit;

/** Runs test steps on the JavaFX thread. */
public final class Fx {
    private Fx() {}

    public static void start() throws TimeoutException {
        FxToolkit.registerPrimaryStage();
    }

    public static <T> T get(Supplier<T> step) {
        return CompletableFuture.supplyAsync(step, Platform::runLater).join();
    }

    public static void run(Runnable step) {
        CompletableFuture.runAsync(step, Platform::runLater).join();
    }

    /** The limit only keeps a broken test from hanging. */
    public static void await(String what, BooleanSupplier condition) {
        long limit = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (!get(condition::getAsBoolean)) {
            if (System.nanoTime() > limit) {
                throw new AssertionError("never happened: " + what);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }
}
