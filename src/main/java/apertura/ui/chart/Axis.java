package apertura.ui.chart;

import java.util.stream.IntStream;

/** A linear map from values to pixels. */
record Axis(double low, double high, double fromPixel, double toPixel) {
    double pixel(double value) {
        return fromPixel + (value - low) / (high - low) * (toPixel - fromPixel);
    }

    double value(double pixel) {
        return low + (pixel - fromPixel) / (toPixel - fromPixel) * (high - low);
    }

    double clamp(double value) {
        return Math.max(low, Math.min(high, value));
    }

    /** Round values at least this many pixels, and this much in value, apart. */
    double[] ticks(double leastPixels, double leastStep) {
        double rough = Math.max(leastStep, (high - low) * leastPixels / Math.max(1, Math.abs(toPixel - fromPixel)));
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = decade * (rough <= decade ? 1 : rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
        double first = Math.ceil(low / step - 1e-9);
        return IntStream.range(0, 200)
                .mapToDouble(i -> (first + i) * step)
                .takeWhile(tick -> tick <= high + 1e-9 * step)
                .toArray();
    }
}
