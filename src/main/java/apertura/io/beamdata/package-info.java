/** Reads water-tank measurements: PTW .mcc, IBA ASCII, CSV and plain tables. */
@NullMarked
package apertura.io.beamdata;

import org.jspecify.annotations.NullMarked;
