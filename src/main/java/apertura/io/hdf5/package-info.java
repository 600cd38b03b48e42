/** The case file, and the bounded HDF5 reading that other formats share. */
@NullMarked
package apertura.io.hdf5;

import org.jspecify.annotations.NullMarked;
