/** CERR's planC. */
@NullMarked
package apertura.io.cerr;

import org.jspecify.annotations.NullMarked;
