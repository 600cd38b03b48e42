package apertura.model;

/** Something that the user adds to a case's anatomy. Its text is a line of a goal file. */
public sealed interface Definition {
    /** The structure that it makes or changes. */
    String name();

    /** Its text for a message, without the points of what was drawn. */
    default String brief() {
        return this instanceof Shape shape && shape.formula instanceof Formula.Drawn
                ? Formula.quoted(name()) + " as drawn"
                : toString();
    }

    /** A structure's colour, as 0xRRGGBB. */
    record Colour(String name, int rgb) implements Definition {
        @Override
        public String toString() {
            return Formula.quoted(name) + ": colour " + (rgb >> 16) + " " + ((rgb >> 8) & 255) + " " + (rgb & 255);
        }
    }

    /** A new structure. */
    record Shape(String name, Formula formula) implements Definition {
        public Shape {
            if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
                throw new BadInputException("a new structure needs a name, on one line");
            }
        }

        @Override
        public String toString() {
            return Formula.quoted(name) + " = " + formula;
        }
    }

    /** The electron density, relative to water, that replaces the CT's inside a structure. */
    record Density(String name, double relative) implements Definition {
        private static final double DENSEST = 25;

        public Density {
            if (!(relative >= 0 && relative <= DENSEST)) {
                throw new BadInputException("a density is relative to water and runs from 0 to "
                        + Decimals.plain(DENSEST) + ", not " + Decimals.plain(relative));
            }
        }

        @Override
        public String toString() {
            return Formula.quoted(name) + ": density " + Decimals.plain(relative);
        }
    }
}
