/**
 * Apertura for scripts and other programs. Start with {@link apertura.api.PatientCase#open}.
 *
 * <p>Lengths are in mm, in DICOM's patient coordinates, and doses in Gy over the whole course. Every type is immutable or
 * safe to share among threads. Input that cannot be used throws {@link apertura.api.InputException}. A program that is
 * written against this package keeps working in later releases. Research use only, not a medical device.
 */
@NullMarked
package apertura.api;

import org.jspecify.annotations.NullMarked;
