/** Immutable values: cases, goals, settings and plans. Arrays handed in or out are shared and must not be changed. */
@NullMarked
package apertura.model;

import org.jspecify.annotations.NullMarked;
