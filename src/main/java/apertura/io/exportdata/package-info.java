/** What every export format draws on. */
@NullMarked
package apertura.io.exportdata;

import org.jspecify.annotations.NullMarked;
