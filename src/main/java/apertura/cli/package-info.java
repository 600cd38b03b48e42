/** The command line. */
@NullMarked
package apertura.cli;

import org.jspecify.annotations.NullMarked;
