/** PortPy patient folders. */
@NullMarked
package apertura.io.portpy;

import org.jspecify.annotations.NullMarked;
