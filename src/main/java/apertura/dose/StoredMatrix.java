package apertura.dose;

import apertura.model.Beam;
import apertura.model.DoseMatrix;

/** The matrix that a case brings for a beam. */
record StoredMatrix(Beam beam) implements DoseOperator {
    @Override
    public void deposit(double[] fluence, Sink sink) {
        DoseMatrix.Column column = beam.matrix().newColumn();
        for (int j = 0; j < fluence.length; j++) {
            if (fluence[j] != 0) {
                column.read(j);
                sink.add(column.rows(), column.values(), column.size(), fluence[j]);
            }
        }
    }

    @Override
    public ReducedMatrix on(RowSelection rows) {
        return rows.reduce(beam.matrix());
    }
}
