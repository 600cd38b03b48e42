/** The DVH and the other charts. */
@NullMarked
package apertura.ui.chart;

import org.jspecify.annotations.NullMarked;
