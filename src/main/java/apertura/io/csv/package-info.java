/** CSV export. */
@NullMarked
package apertura.io.csv;

import org.jspecify.annotations.NullMarked;
