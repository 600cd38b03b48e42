/** Plans many cases, each in a process of its own, here or on Slurm. docs/cohorts.md describes it. */
@NullMarked
package apertura.cohort;

import org.jspecify.annotations.NullMarked;
