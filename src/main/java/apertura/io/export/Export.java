package apertura.io.export;

import apertura.io.csv.CsvExport;
import apertura.io.dicom.DicomExport;
import apertura.io.exportdata.ExportData;
import apertura.io.files.AtomicFile;
import apertura.io.pdf.PdfReport;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** An export of one format to one place. It is written whole or not at all. */
public record Export(Format format, Path path) {
    /** Whether writing would replace an earlier export. Refuses a place that cannot be written at all. */
    public boolean replaces() {
        if (format.isFolder()) {
            return !folder().earlier().isEmpty();
        }
        AtomicFile.checkWritable(path);
        return Files.exists(path);
    }

    /** Refuses what {@link #write} would refuse of the place, so that long work need not be done first. */
    public void check(boolean overwrite) {
        if (replaces() && !overwrite) {
            throw new BadInputException(
                    path + (format.isFolder() ? ": it already holds an export" : ": it already exists")
                            + "; choose another name, or replace it with --overwrite");
        }
    }

    /** Returns the number of files written. */
    public int write(ExportData exportData, boolean overwrite, Progress progress) {
        check(overwrite);
        if (format.isFolder()) {
            return folder().write(exportData, progress);
        }
        progress.report("Drawing the report", Double.NaN);
        AtomicFile.write(path, temporary -> {
            PdfReport.write(exportData, temporary);
            progress.report("Drawing the report", 1);
        });
        return 1;
    }

    /** As {@link #write}, but the CT and the structures alone. The format must be DICOM. */
    public int writeAnatomy(Case patientCase, boolean overwrite, Progress progress) {
        check(overwrite);
        return folder().write(sink -> DicomExport.writeAnatomy(patientCase, sink), progress);
    }

    /** Refuses to replace an earlier export that the case is itself read from. */
    public void checkSpares(Supplier<List<Path>> caseParts) {
        List<Path> earlier = format.isFolder() ? folder().earlier() : List.of();
        if (!earlier.isEmpty()) {
            AtomicFile.checkDistinct(earlier.get(0), caseParts.get().toArray(Path[]::new));
        }
    }

    private ExportFolder folder() {
        return new ExportFolder(path, format == Format.DICOM ? new DicomExport() : new CsvExport(), () -> {});
    }
}
