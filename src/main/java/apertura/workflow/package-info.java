/**
 * One class for each thing that a user does. It alone opens a plan and picks a dose engine; the command line, the window and
 * cohorts only ask and show.
 */
@NullMarked
package apertura.workflow;

import org.jspecify.annotations.NullMarked;
