package apertura.ui.controls;

import atlantafx.base.theme.Styles;
import java.util.Locale;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCombination;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Something the user can do, declared once and shown as menu items and buttons. */
public final class Action {
    private final String text;
    private final Ikon icon;
    private final String help;
    private final Runnable effect;
    private @Nullable KeyCombination shortcut;
    private BooleanExpression enabled = new SimpleBooleanProperty(true);
    private @Nullable ObservableValue<Boolean> ticked;

    public Action(String text, Ikon icon, String help, Runnable effect) {
        this.text = text;
        this.icon = icon;
        this.help = help;
        this.effect = effect;
    }

    /** Such as "Shortcut+O". It works once the action is in the menu bar. */
    public Action key(String combination) {
        shortcut = KeyCombination.valueOf(combination);
        return this;
    }

    public Action when(BooleanExpression condition) {
        enabled = condition;
        return this;
    }

    /** Makes it a switch, whose menu item is ticked while the state holds. */
    public Action ticked(ObservableValue<Boolean> state) {
        ticked = state;
        return this;
    }

    public BooleanExpression enabled() {
        return enabled;
    }

    /** For the menu bar, where it also brings the shortcut to life. */
    public MenuItem menuItem() {
        MenuItem item = contextItem();
        item.setAccelerator(shortcut);
        return item;
    }

    public MenuItem contextItem() {
        MenuItem item = new MenuItem(text, new FontIcon(icon));
        if (ticked != null) {
            item.graphicProperty().bind(ticked.map(on -> new FontIcon(on ? Feather.CHECK_SQUARE : Feather.SQUARE)));
        }
        item.disableProperty().bind(enabled.not());
        item.setOnAction(event -> effect.run());
        return item;
    }

    public Button button() {
        Button button = new Button(label(), new FontIcon(icon));
        button.setId(label().toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", "-"));
        button.disableProperty().bind(enabled.not());
        button.setOnAction(event -> effect.run());
        return Widgets.described(
                button, label(), help + (shortcut == null ? "" : " (" + shortcut.getDisplayText() + ")"));
    }

    public Button flatButton() {
        return Widgets.styled(button(), Styles.FLAT);
    }

    public Button iconButton() {
        return Widgets.styled(button(), Styles.FLAT, Styles.BUTTON_ICON);
    }

    private String label() {
        return text.replace("…", "");
    }
}
