package apertura.ui;

import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Formula;
import apertura.model.Side;
import apertura.model.Structure;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Formats;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/** The pickers that write a formula. What they write can be edited into anything else. */
final class FormulaPickers extends VBox {
    private enum Kind {
        OUTWARDS("Margin outwards"),
        INWARDS("Margin inwards"),
        RING("Ring around"),
        UNION("Union"),
        OVERLAP("Overlap"),
        DIFFERENCE("Difference"),
        THRESHOLD("HU threshold within"),
        BOLUS("Bolus over"),
        COUCH("Couch"),
        BODY("Body from the CT");

        private final String title;

        Kind(String title) {
            this.title = title;
        }

        boolean hasMargin() {
            return this == OUTWARDS || this == INWARDS || this == RING;
        }

        boolean hasTwo() {
            return this == UNION || this == OVERLAP || this == DIFFERENCE;
        }
    }

    private final ComboBox<Kind> kind = Widgets.described(
            new ComboBox<>(FXCollections.observableArrayList(Kind.values())), "Operation", "How the structure is made");
    private final ComboBox<Structure> first;
    private final ComboBox<Structure> second;
    private final ComboBox<Structure> within;
    private final TextField mm = field("margin", "5", "The margin, or the bolus's thickness, in mm");
    private final TextField lowHu = field("low-hu", "2500", "The least value that counts; empty for no limit");
    private final TextField highHu = field("high-hu", "", "The greatest value that counts; empty for no limit");
    private final Map<Side, TextField> sides = new EnumMap<>(Side.class);

    FormulaPickers(Case patientCase, TextField formula, Optional<Structure> from) {
        super(8);
        kind.setId("operation");
        kind.setConverter(Widgets.naming(value -> value.title, ""));
        kind.setValue(Kind.OUTWARDS);
        first = picker(patientCase, "First structure", from);
        second = picker(patientCase, "Second structure", Optional.empty());
        within = picker(patientCase, "Within", patientCase.body());
        HBox bySide = Widgets.row();
        for (Side side : Side.values()) {
            TextField field = field(side.toString(), "", "The margin on the " + side + " side in mm, where it differs");
            field.promptTextProperty().bind(mm.textProperty());
            sides.put(side, field);
            bySide.getChildren()
                    .add(new VBox(1, Widgets.styled(new Label(Formats.sentence(side.toString())), "caption"), field));
        }
        Runnable write = () -> formula.setText(formula());
        Widgets.follow(
                write, kind.valueProperty(), first.valueProperty(), second.valueProperty(), within.valueProperty());
        Stream.concat(Stream.of(mm, lowHu, highHu), sides.values().stream())
                .forEach(field -> Widgets.follow(write, field.textProperty()));
        getChildren()
                .addAll(
                        Widgets.row(
                                Widgets.rigid(kind),
                                shownFor(
                                        first,
                                        value -> value != Kind.BODY && value != Kind.COUCH && value != Kind.THRESHOLD),
                                shownFor(within, Kind.THRESHOLD::equals),
                                shownFor(second, Kind::hasTwo),
                                shownFor(
                                        Widgets.row(mm, new Label("mm")),
                                        value -> value.hasMargin() || value == Kind.BOLUS)),
                        new StackPane(
                                shownFor(bySide, Kind::hasMargin),
                                shownFor(
                                        Widgets.row(new Label("From"), lowHu, new Label("to"), highHu, new Label("HU")),
                                        Kind.THRESHOLD::equals),
                                shownFor(
                                        Widgets.paragraph(
                                                "Its width and thickness; a third length is the gap to the patient. It gets a density of "
                                                        + Decimals.plain(Formula.Couch.USUAL_DENSITY)
                                                        + ", which you should fit to your own couch."),
                                        Kind.COUCH::equals),
                                shownFor(
                                        Widgets.paragraph(
                                                "It covers the skin within 20 mm of the structure, as water, in every beam."),
                                        Kind.BOLUS::equals)));
        // The dialog keeps its size, whichever is chosen.
        setMinHeight(80);
    }

    private Node shownFor(Node node, Predicate<Kind> kinds) {
        return Widgets.shownWhen(node, kind.valueProperty().map(kinds::test));
    }

    private String formula() {
        String one = quoted(first);
        String length = mm.getText().strip() + " mm";
        List<String> given = sides.entrySet().stream()
                .filter(side -> !side.getValue().getText().isBlank())
                .map(side -> side.getKey() + " " + side.getValue().getText().strip() + " mm")
                .toList();
        String margin = length + (given.isEmpty() ? "" : " (" + String.join(", ", given) + ")");
        String low = lowHu.getText().strip();
        String high = highHu.getText().strip();
        return switch (kind.getValue()) {
            case OUTWARDS -> one + " + " + margin;
            case INWARDS -> one + " - " + margin;
            case RING -> "(" + one + " + " + margin + ") - " + one;
            case UNION -> one + " | " + quoted(second);
            case OVERLAP -> one + " & " + quoted(second);
            case DIFFERENCE -> one + " - " + quoted(second);
            case THRESHOLD ->
                "hu(" + (high.isEmpty() ? "above " + low : low.isEmpty() ? "below " + high : low + " to " + high) + ")"
                        + (within.getValue() == null ? "" : " & " + quoted(within));
            case BOLUS -> "bolus(" + one + ", " + length + ")";
            case COUCH -> new Formula.Couch(530, 50, 0).toString();
            case BODY -> new Formula.BodyOnCt().toString();
        };
    }

    private static TextField field(String id, String text, String help) {
        TextField field = Widgets.described(new TextField(text), id, help);
        field.setId(id);
        field.setPrefColumnCount(4);
        return field;
    }

    private static ComboBox<Structure> picker(Case patientCase, String name, Optional<Structure> chosen) {
        List<Structure> structures = patientCase.structures().stream()
                .filter(structure -> structure.size() > 0)
                .toList();
        ComboBox<Structure> picker =
                Widgets.described(new ComboBox<>(FXCollections.observableArrayList(structures)), name, name);
        picker.setConverter(Widgets.naming(Structure::name, ""));
        picker.setPrefWidth(140);
        chosen.filter(structures::contains)
                .or(() -> structures.stream().findFirst())
                .ifPresent(picker::setValue);
        return picker;
    }

    private static String quoted(ComboBox<Structure> picker) {
        return picker.getValue() == null ? "" : Formula.quoted(picker.getValue().name());
    }
}
