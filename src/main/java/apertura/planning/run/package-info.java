/** What goes into a run of any method, and what comes out. */
@NullMarked
package apertura.planning.run;

import org.jspecify.annotations.NullMarked;
