/** DICOM, read and written: CT, RT Structure Set, RT Plan and RT Dose. */
@NullMarked
package apertura.io.dicom;

import org.jspecify.annotations.NullMarked;
