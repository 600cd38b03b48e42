/**
 * First-order methods for problems with function constraints. This is Apertura's library API, and it knows nothing of
 * radiotherapy. Points are plain arrays; no method changes an array that it was given or has handed out.
 */
@NullMarked
package apertura.solver;

import org.jspecify.annotations.NullMarked;
