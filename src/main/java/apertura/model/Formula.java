package apertura.model;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a new structure is made from others. Its text is the right side of a definition in a goal file. */
public sealed interface Formula {
    double WIDEST_MARGIN_MM = 200;

    /** The structures that it is made from. */
    Stream<String> names();

    /** What the structure that it makes is known to be. */
    default Traits traits() {
        return Traits.NONE;
    }

    /** In quotation marks, unless the name is one plain word. */
    static String quoted(String name) {
        return name.matches("[\\p{L}_][\\p{L}\\p{N}_]*") ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    private static String operand(Formula formula) {
        return formula instanceof Margin || formula instanceof Combination ? "(" + formula + ")" : formula.toString();
    }

    /** A structure of the case, or one defined earlier. */
    record Named(String name) implements Formula {
        @Override
        public Stream<String> names() {
            return Stream.of(name);
        }

        @Override
        public String toString() {
            return quoted(name);
        }
    }

    /** The patient as the CT shows them, without the couch. */
    record BodyOnCt() implements Formula {
        @Override
        public Traits traits() {
            return new Traits(null, Traits.EXTERNAL, null);
        }

        @Override
        public Stream<String> names() {
            return Stream.empty();
        }

        @Override
        public String toString() {
            return "body(CT)";
        }
    }

    /** Where the CT's values lie in a range, its ends included. An open end is infinite. */
    record Threshold(double lowHu, double highHu) implements Formula {
        public Threshold {
            if (!(lowHu <= highHu)) {
                throw new BadInputException("a range of Hounsfield units runs from the lower to the higher");
            }
        }

        @Override
        public Stream<String> names() {
            return Stream.empty();
        }

        @Override
        public String toString() {
            return "hu("
                    + (Double.isInfinite(highHu)
                            ? "above " + Decimals.plain(lowHu)
                            : Double.isInfinite(lowHu)
                                    ? "below " + Decimals.plain(highHu)
                                    : Decimals.plain(lowHu) + " to " + Decimals.plain(highHu))
                    + ")";
        }
    }

    /** A layer on the skin near a structure. It changes a dose through the density that it is given. */
    record Bolus(String over, double thicknessMm) implements Formula {
        public static final double USUAL_DENSITY = 1;

        /** The skin this close to the structure is covered. */
        private static final double NEAR_MM = 20;

        public Bolus {
            if (!(thicknessMm >= 1 && thicknessMm <= 50)) {
                throw new BadInputException("a bolus is from 1 to 50 mm thick");
            }
        }

        /** The same as margins, on this outline of the patient. */
        public Formula on(Formula body) {
            return new Combination(
                    new Combination(new Margin(body, thicknessMm), Operator.DIFFERENCE, body),
                    Operator.OVERLAP,
                    new Margin(new Named(over), NEAR_MM + thicknessMm));
        }

        @Override
        public Stream<String> names() {
            return Stream.of(over);
        }

        @Override
        public Traits traits() {
            return new Traits(null, Traits.BOLUS, null);
        }

        @Override
        public String toString() {
            return "bolus(" + quoted(over) + ", " + Decimals.plain(thicknessMm) + " mm)";
        }
    }

    /** A flat couch top, with a gap between it and the patient. It changes a dose through the density that it is given. */
    record Couch(double widthMm, double thicknessMm, double gapMm) implements Formula {
        /** With 50 mm, that of 7.5 mm of water, as is usual for carbon fibre round foam. */
        public static final double USUAL_DENSITY = 0.15;

        public Couch {
            if (!(widthMm >= 10
                    && widthMm <= 1000
                    && thicknessMm >= 1
                    && thicknessMm <= WIDEST_MARGIN_MM
                    && gapMm >= 0
                    && gapMm <= WIDEST_MARGIN_MM)) {
                throw new BadInputException(
                        "a couch is 10 to 1000 mm wide and 1 to 200 mm thick, with a gap of up to 200 mm");
            }
        }

        @Override
        public Stream<String> names() {
            return Stream.empty();
        }

        @Override
        public Traits traits() {
            return new Traits(null, Traits.SUPPORT, null);
        }

        @Override
        public String toString() {
            return "couch(" + Decimals.plain(widthMm) + " mm, " + Decimals.plain(thicknessMm) + " mm"
                    + (gapMm > 0 ? ", " + Decimals.plain(gapMm) + " mm)" : ")");
        }
    }

    /**
     * Contours that were drawn. Under the name of one of the source's structures, they are a new version of it.
     *
     * @param packed as {@code apertura.structures.PackedSlabs} writes them
     */
    record Drawn(Traits traits, String packed) implements Formula {
        @Override
        public Stream<String> names() {
            return Stream.empty();
        }

        @Override
        public String toString() {
            Double density = traits.density();
            return "drawn(" + traits.type().replaceAll("\\W", "_") + ":"
                    + (density == null ? "" : Decimals.plain(density)) + ":" + packed + ")";
        }
    }

    /**
     * Outwards when positive, inwards when negative.
     *
     * @param sides where it differs from {@code mm}
     */
    record Margin(Formula of, double mm, Map<Side, Double> sides) implements Formula {
        public Margin {
            sides = Map.copyOf(sides);
            if (!(Math.abs(mm) <= WIDEST_MARGIN_MM)
                    || sides.values().stream().anyMatch(side -> !(Math.abs(side) <= WIDEST_MARGIN_MM))) {
                throw new BadInputException("a margin can be " + Decimals.plain(WIDEST_MARGIN_MM) + " mm at most");
            }
        }

        public Margin(Formula of, double mm) {
            this(of, mm, Map.of());
        }

        public boolean isInwards() {
            return mm < 0 || sides.values().stream().anyMatch(side -> side < 0);
        }

        /** How far this side of the structure moves, in or out. */
        public double widthMm(Side side) {
            return Math.abs(sides.getOrDefault(side, mm));
        }

        public double widestMm() {
            return Stream.of(Side.values()).mapToDouble(this::widthMm).max().orElseThrow();
        }

        @Override
        public Stream<String> names() {
            return of.names();
        }

        @Override
        public String toString() {
            return operand(of) + (isInwards() ? " - " : " + ") + Decimals.plain(Math.abs(mm)) + " mm"
                    + (sides.isEmpty()
                            ? ""
                            : sides.keySet().stream()
                                    .sorted()
                                    .map(side -> side + " " + Decimals.plain(widthMm(side)) + " mm")
                                    .collect(Collectors.joining(", ", " (", ")")));
        }
    }

    /** A union, an overlap or a difference. */
    record Combination(Formula left, Operator operator, Formula right) implements Formula {
        @Override
        public Stream<String> names() {
            return Stream.concat(left.names(), right.names());
        }

        @Override
        public String toString() {
            boolean chained = left instanceof Combination inner && inner.operator == operator;
            return (chained ? left.toString() : operand(left)) + " " + operator.symbol + " " + operand(right);
        }
    }

    /** The ways to combine two structures. */
    enum Operator {
        UNION('|'),
        OVERLAP('&'),
        DIFFERENCE('-');

        private final char symbol;

        Operator(char symbol) {
            this.symbol = symbol;
        }
    }
}
