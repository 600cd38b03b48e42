/** What every format needs: safe writing, bounded reading, text, JSON and typed numbers. */
@NullMarked
package apertura.io.files;

import org.jspecify.annotations.NullMarked;
