package apertura.io.files;

import apertura.model.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;

/** Turns whatever goes wrong while reading into a refusal that says where. */
public final class Faults {
    private Faults() {}

    /** Work on input. */
    @FunctionalInterface
    public interface Reading<T> {
        T get() throws IOException;
    }

    /** Libraries meet a damaged file with any kind of exception, so every kind but cancellation becomes a refusal. */
    public static <T> T in(Object place, Reading<T> reading) {
        try {
            return reading.get();
        } catch (BadInputException e) {
            // A fault that already names this file, or one inside this folder, says enough.
            String message = String.valueOf(e.getMessage());
            boolean named = message.startsWith(place + ": ")
                    || (place instanceof Path && message.startsWith(place + File.separator));
            throw named ? e : e.in(place);
        } catch (CancellationException e) {
            throw e;
        } catch (IOException e) {
            throw new BadInputException(place + ": cannot be read: " + reason(e), e);
        } catch (OutOfMemoryError e) {
            BadInputException refusal = Limits.outOfMemory().in(place);
            refusal.addSuppressed(e);
            throw refusal;
        } catch (RuntimeException | StackOverflowError | InternalError e) {
            BadInputException refusal =
                    damaged("its contents do not follow the format").in(place);
            refusal.addSuppressed(e);
            throw refusal;
        }
    }

    public static BadInputException damaged(String symptom) {
        return new BadInputException("the file is cut short or corrupt (" + symptom + "); copy or export it again");
    }

    public static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        return reason == null ? "an input or output error" : reason;
    }
}
