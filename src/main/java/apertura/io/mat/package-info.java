/** MATLAB files of versions 5, 7 and 7.3, as one tree of values. */
@NullMarked
package apertura.io.mat;

import org.jspecify.annotations.NullMarked;
