/** The Trade-off tab: sliders on a set of plans, the comparison of two plans, and the price of angles. */
@NullMarked
package apertura.ui.tradeoff;

import org.jspecify.annotations.NullMarked;
