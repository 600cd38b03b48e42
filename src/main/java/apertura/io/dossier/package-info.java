/** What every export format draws on. */
@NullMarked
package apertura.io.dossier;

import org.jspecify.annotations.NullMarked;
