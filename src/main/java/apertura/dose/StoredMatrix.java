package apertura.dose;

import apertura.model.Beam;
import apertura.model.DoseMatrix;

/** A beam's matrix, which its case brings or the dose engine computes. */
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
        return rows.reduce(beam.matrixOn(rows.matrixRows()));
    }
}
