package apertura.io.dicom;

import apertura.io.caseassembly.Hounsfield;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Clinic;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Slab;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The slices of one CT. */
record CtSeries(List<DicomFile> slices) {
    private static final double EVEN_MM = 0.03;
    private static final double IN_LINE_MM = 0.1;
    private static final int MOST_GAPS_NAMED = 5;
    private static final int SLICES_AT_ONCE = 16;
    private static final short AIR = -1000;

    /** A series that holds a position twice is several acquisitions, if their numbers tell them apart. */
    static List<CtSeries> of(List<DicomFile> files) {
        return grouped(files, Tag.SERIES_INSTANCE_UID).stream()
                .flatMap(series -> {
                    List<CtSeries> parts = grouped(series.slices, Tag.ACQUISITION_NUMBER);
                    boolean split = series.repeatsPositions()
                            && parts.stream().allMatch(part -> part.slices.size() > 1 && !part.repeatsPositions());
                    return split ? parts.stream() : Stream.of(series);
                })
                .toList();
    }

    private static List<CtSeries> grouped(List<DicomFile> files, Tag tag) {
        Map<String, List<DicomFile>> groups = new LinkedHashMap<>();
        files.forEach(file -> groups.computeIfAbsent(file.header().text(tag), key -> new ArrayList<>())
                .add(file));
        return groups.values().stream().map(CtSeries::new).toList();
    }

    private boolean repeatsPositions() {
        return slices.stream()
                        .map(slice -> slice.header().text(Tag.IMAGE_POSITION_PATIENT))
                        .distinct()
                        .count()
                < slices.size();
    }

    Attributes header() {
        return slices.get(0).header();
    }

    String uid() {
        return header().text(Tag.SERIES_INSTANCE_UID);
    }

    String frame() {
        return slices.get(0).frame();
    }

    @Override
    public String toString() {
        String description = header().text(Tag.SERIES_DESCRIPTION);
        String date = header().text(Tag.SERIES_DATE);
        return "CT " + (description.isEmpty() ? "" : "\"" + description + "\" ")
                + (date.isEmpty() ? "" : "of " + date + " ") + "(" + slices.size()
                + (slices.size() == 1 ? " slice, " : " slices, among them ")
                + slices.get(0).name() + ")";
    }

    /** In ascending z. Refuses slices that do not stack. */
    CtSeries stacked() {
        Map<DicomFile, ImagePlane> planes = new IdentityHashMap<>();
        ImagePlane first = plane(slices.get(0));
        for (DicomFile slice : slices) {
            ImagePlane plane = plane(slice);
            planes.put(slice, plane);
            if (!DicomFile.sameFrame(slice.frame(), frame())) {
                throw refusal(slice, "its CT series mixes frames of reference, whose positions cannot be compared");
            }
            if (plane.nx() != first.nx()
                    || plane.ny() != first.ny()
                    || Math.abs(plane.dxMm() - first.dxMm()) * plane.nx() > IN_LINE_MM
                    || Math.abs(plane.dyMm() - first.dyMm()) * plane.ny() > IN_LINE_MM) {
                throw refusal(
                        slice,
                        "this slice differs in size or pixel spacing from "
                                + slices.get(0).name() + " of the same series");
            }
            Vec3 shift = plane.cornerMm().minus(first.cornerMm());
            if (Math.max(Math.abs(shift.x()), Math.abs(shift.y())) > IN_LINE_MM) {
                throw refusal(
                        slice,
                        "the series is tilted or sheared: this slice lies " + Steps.mm(Math.hypot(shift.x(), shift.y()))
                                + " mm to the side of " + slices.get(0).name() + "; resample it in its source");
            }
        }
        return new CtSeries(slices.stream()
                .sorted(Comparator.comparingDouble(slice ->
                        Objects.requireNonNull(planes.get(slice)).cornerMm().z()))
                .toList());
    }

    private static ImagePlane plane(DicomFile slice) {
        return Faults.in(slice.place(), () -> {
            Compression.of(slice.header());
            return ImagePlane.of(slice.header());
        });
    }

    private static BadInputException refusal(DicomFile slice, String cause) {
        return new BadInputException(cause).in(slice.place());
    }

    /** The series must be {@link #stacked}. */
    Ct read(List<Note> notes, List<Clinic.Obstacle> obstacles, Progress progress) {
        AttributeTable.stopsAmong(
                        AttributeTable.CT,
                        slices.stream().map(DicomFile::header).toList())
                .forEach(stop -> obstacles.add(new Clinic.Obstacle("", "the CT has " + stop)));
        if (header().text(Tag.RESCALE_TYPE).equals("US")) {
            notes.add(Note.warning("The CT's " + Attributes.name(Tag.RESCALE_TYPE)
                    + " is US, for unspecified. Its values are taken as Hounsfield units."));
        }
        double[] z = slices.stream()
                .mapToDouble(slice -> plane(slice).cornerMm().z())
                .toArray();
        double[] steps = Steps.between(z);
        for (int i = 0; i < steps.length; i++) {
            if (steps[i] < Slab.TOLERANCE_MM) {
                throw refusal(
                        slices.get(i + 1),
                        "it lies at z = " + Steps.mm(z[i]) + " mm, as "
                                + slices.get(i).name()
                                + " does, so the series holds several scans or phases; keep one of them in the folder");
            }
        }
        double thickness = header().number(Tag.SLICE_THICKNESS, 0);
        double mean = z.length > 1 ? (z[z.length - 1] - z[0]) / steps.length : thickness > 0 ? thickness : 1;
        Grid grid = plane(slices.get(0)).grid(z.length, z[0], mean);
        long fileBytes = slices.stream().mapToLong(DicomFile::size).sum();
        if (Compression.of(header()) != Compression.NONE && 2L * grid.voxelCount() > Limits.unpackedBytes(fileBytes)) {
            throw Limits.inflatesTooFar(fileBytes);
        }
        Limits.reserve(2L * grid.voxelCount(), "the CT");
        // A slice that lacks the pixels it declares is refused before the whole CT is allocated.
        slices.get(0).read(file -> new Pixels(file, grid.nx() * grid.ny(), 1));
        short[] hu = new short[grid.voxelCount()];
        for (int from = 0; from < z.length; from += SLICES_AT_ONCE) {
            progress.report("Reading the CT", (double) from / z.length);
            IntStream.range(from, Math.min(z.length, from + SLICES_AT_ONCE))
                    .parallel()
                    .forEach(s -> slices.get(s).read(file -> hounsfield(file, hu, grid.index(0, 0, s))));
        }
        if (slices.stream().anyMatch(slice -> Compression.isLossy(slice.header()))) {
            notes.add(
                    Note.of("The CT has been through lossy compression, so its values are not exactly the scanner's."));
        }
        boolean even = IntStream.range(0, z.length).allMatch(s -> Math.abs(z[s] - z[0] - s * mean) <= EVEN_MM);
        return even ? new Ct(grid, hu) : resampled(hu, z, notes);
    }

    private static short[] hounsfield(Attributes file, short[] hu, int start) {
        ImagePlane plane = ImagePlane.of(file);
        Pixels pixels = new Pixels(file, plane.size(), 1);
        double slope = file.number(Tag.RESCALE_SLOPE, 1);
        double intercept = file.number(Tag.RESCALE_INTERCEPT);
        long padding = file.has(Tag.PIXEL_PADDING_VALUE)
                ? pixels.value(file.integer(Tag.PIXEL_PADDING_VALUE))
                : Long.MIN_VALUE;
        // Some writers give a padding value that is also water's or tissue's, and then it cannot mean padding.
        if ((double) padding * slope + intercept > AIR && (double) padding * slope + intercept < 3000) {
            padding = Long.MIN_VALUE;
        }
        long limit = padding != Long.MIN_VALUE && file.has(Tag.PIXEL_PADDING_RANGE_LIMIT)
                ? pixels.value(file.integer(Tag.PIXEL_PADDING_RANGE_LIMIT))
                : padding;
        // Nearly every CT is whole numbers in the case's own order, which need no arithmetic in doubles.
        boolean plain = limit == padding
                && slope == 1
                && intercept == (short) intercept
                && plane.xStride() == 1
                && plane.yStride() == plane.nx()
                && pixels.copyWords(hu, start);
        for (int iy = 0, at = start; iy < plane.ny(); iy++, at += plane.nx()) {
            if (plain) {
                pixels.shift(hu, at, at + plane.nx(), (int) intercept, padding, AIR);
                continue;
            }
            for (int ix = 0; ix < plane.nx(); ix++) {
                long stored = pixels.get(plane.index(ix, iy));
                hu[at + ix] = stored >= Math.min(padding, limit) && stored <= Math.max(padding, limit)
                        ? AIR
                        : Hounsfield.of((double) stored * slope + intercept);
            }
        }
        return hu;
    }

    /** On the finest spacing that the scan keeps up for a stretch, and through that stretch's own slices. */
    private Ct resampled(short[] scanned, double[] z, List<Note> notes) {
        double[] steps = Steps.between(z);
        double finest = IntStream.range(0, steps.length)
                .filter(i -> Steps.isInRun(steps, i))
                .mapToDouble(i -> steps[i])
                .min()
                .orElse(Steps.commonest(steps));
        double step = Steps.commonest(
                Arrays.stream(steps).filter(other -> Steps.alike(other, finest)).toArray());
        double anchor = z[
                IntStream.range(0, steps.length)
                        .filter(i -> steps[i] == step)
                        .findFirst()
                        .orElse(0)];
        double first = anchor - step * Math.rint((anchor - z[0]) / step);
        int count = Limits.count(Math.rint((z[z.length - 1] - first) / step) + 1, Limits.MAX_VOXELS, "slices");
        Grid grid = plane(slices.get(0)).grid(count, first, step);
        Limits.reserve(2L * grid.voxelCount() + 2L * scanned.length, "the CT");
        short[] hu = new short[grid.voxelCount()];
        int size = grid.nx() * grid.ny();
        for (int iz = 0, below = 0; iz < count; iz++) {
            double at = first + iz * step;
            while (below + 2 < z.length && z[below + 1] <= at) {
                below++;
            }
            double t = Math.max(0, Math.min(1, (at - z[below]) / steps[below]));
            for (int i = 0, from = below * size; i < size; i++, from++) {
                hu[iz * size + i] = (short) Math.round(scanned[from] + t * (scanned[from + size] - scanned[from]));
            }
        }
        int[] gaps = Steps.gaps(steps);
        Arrays.stream(gaps)
                .limit(MOST_GAPS_NAMED)
                .forEach(i -> notes.add(Note.warning("A CT slice is missing at z = "
                        + Steps.mm((z[i] + z[i + 1]) / 2) + " mm: there is none between " + Steps.mm(z[i]) + " and "
                        + Steps.mm(z[i + 1])
                        + " mm. The CT is interpolated there.")));
        if (gaps.length > MOST_GAPS_NAMED) {
            notes.add(Note.warning("CT slices are missing in " + (gaps.length - MOST_GAPS_NAMED) + " more places."));
        }
        DoubleSummaryStatistics range = Arrays.stream(steps).summaryStatistics();
        notes.add(Note.of("The CT's slices are uneven, " + Steps.mm(range.getMin()) + " to " + Steps.mm(range.getMax())
                + " mm apart. They were interpolated from their true places to planes " + Steps.mm(step)
                + " mm apart."));
        return new Ct(grid, hu, z);
    }
}
