package apertura.ui.export;

import apertura.io.export.Format;
import apertura.model.Machine;

/** What the Export dialog asks. */
record Choices(Format format, Machine machine, boolean anonymise, boolean copyAnatomy) {
    static final Choices FIRST = new Choices(Format.DICOM, Machine.GENERIC, false, false);
}
