package apertura.model;

import java.util.stream.Stream;

/** How a new structure is made from others. Its text is the right side of a definition in a goal file. */
public sealed interface Formula {
    double WIDEST_MARGIN_MM = 200;

    /** The structures that it is made from. */
    Stream<String> names();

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
        public Stream<String> names() {
            return Stream.empty();
        }

        @Override
        public String toString() {
            return "body(CT)";
        }
    }

    /** Outwards when positive, inwards when negative. */
    record Margin(Formula of, double mm) implements Formula {
        public Margin {
            if (!(Math.abs(mm) <= WIDEST_MARGIN_MM)) {
                throw new BadInputException("a margin can be " + Decimals.plain(WIDEST_MARGIN_MM) + " mm at most");
            }
        }

        @Override
        public Stream<String> names() {
            return of.names();
        }

        @Override
        public String toString() {
            return operand(of) + (mm < 0 ? " - " : " + ") + Decimals.plain(Math.abs(mm)) + " mm";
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
