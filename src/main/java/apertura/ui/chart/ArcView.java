package apertura.ui.chart;

import apertura.dose.delivery.ArcTiming;
import apertura.dose.delivery.Jaws;
import apertura.dose.delivery.LeafBank;
import apertura.dose.delivery.Segment;
import apertura.model.Decimals;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import org.jspecify.annotations.Nullable;

/** A control point's leaves as the beam sees them, over the targets' outlines. */
final class ArcView extends Drawing {
    private final CaseViewModel viewModel;
    private final ObservableValue<ArcPane.@Nullable Moment> moment;

    ArcView(CaseViewModel viewModel, ObservableValue<Ink> ink, ObservableValue<ArcPane.@Nullable Moment> moment) {
        super("The leaves at a control point", ink);
        this.viewModel = viewModel;
        this.moment = moment;
        repaintOn(moment);
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        ArcPane.Moment now = moment.getValue();
        if (now == null) {
            hint(g, "An arc's leaves appear here.");
            return;
        }
        Segment at = now.arc().segments().get(now.point());
        Jaws jaws = at.jaws();
        Frame frame = Frame.square(
                width,
                height,
                new Rectangle2D(
                        jaws.x1Mm() - 5,
                        jaws.y1Mm() - 5,
                        jaws.x2Mm() - jaws.x1Mm() + 10,
                        jaws.y2Mm() - jaws.y1Mm() + 10));
        int interval = Math.min(now.point(), now.arc().segments().size() - 2);
        frame.paint(
                g,
                ink(),
                "x (mm)",
                0,
                "y (mm)   Gantry " + ClinicBeamsPane.degrees(now.arc().gantryDeg(now.point())) + " · "
                        + Decimals.fixed(now.arc().muPerDeg(interval), 2) + " MU/° · "
                        + Decimals.fixed(
                                ArcTiming.speeds(
                                        now.arc(), now.delivery().machine().speeds())[interval],
                                1) + " °/s");
        LeafBank bank = now.delivery().bank();
        for (int pair = 0; pair < bank.pairCount(); pair++) {
            double yMm = bank.centreMm(pair);
            double heightMm = bank.boundaryMm(pair + 1) - bank.boundaryMm(pair);
            if (jaws.spans(yMm)) {
                g.setFill(ink().paper().interpolate(ink().muted(), 0.45));
                BeamView.fill(g, frame, frame.x().low(), frame.x().high(), yMm, heightMm, 1);
                g.setFill(BeamView.OPENING);
                BeamView.fill(g, frame, at.leftMm()[pair], at.rightMm()[pair], yMm, heightMm, 0);
            }
        }
        now.targets().forEach(target -> target.paint(g, frame, Ink.of(viewModel.patientCase(), target.structure())));
    }
}
