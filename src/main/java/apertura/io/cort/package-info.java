/** Folders of the CORT data set. */
@NullMarked
package apertura.io.cort;

import org.jspecify.annotations.NullMarked;
