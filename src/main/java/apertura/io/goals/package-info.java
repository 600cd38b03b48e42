/** Goals as text, as spreadsheet tables and as PortPy criteria. */
@NullMarked
package apertura.io.goals;

import org.jspecify.annotations.NullMarked;
