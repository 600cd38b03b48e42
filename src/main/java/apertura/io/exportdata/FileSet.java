package apertura.io.exportdata;

import java.io.IOException;

/** A format that fills a folder. It chooses the files' names itself, so no name from a case becomes a path. */
public interface FileSet {
    /** Takes one finished file. */
    @FunctionalInterface
    interface Sink {
        void put(String name, byte[] content) throws IOException;
    }

    void write(ExportData exportData, Sink sink) throws IOException;

    /** Whether this format gives a file such a name. */
    boolean uses(String name);

    /** Whether a file of such a name that starts with these bytes was written by this format. */
    boolean wrote(String name, byte[] start);
}
