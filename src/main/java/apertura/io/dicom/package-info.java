/** DICOM export: RT Plan, RT Dose, RT Structure Set and CT. */
@NullMarked
package apertura.io.dicom;

import org.jspecify.annotations.NullMarked;
