package apertura.io.pdf;

import apertura.io.exportdata.ExportData;
import apertura.io.files.AtomicFile;
import apertura.io.pdf.Pen.Style;
import apertura.model.Version;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import org.apache.pdfbox.pdmodel.PDDocument;

/** A PDF file of A4 pages with a title, a header and the usual footer. It is written whole or not at all. */
final class Document {
    static final Style WARNING = new Style(9, 0x8a4600, false);

    interface Body {
        void draw(Flow flow) throws IOException;
    }

    private Document() {}

    static void write(Path path, String title, String header, Body body) {
        String product = "Apertura " + Version.current();
        AtomicFile.write(path, temporary -> {
            try (PDDocument document = new PDDocument();
                    OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary))) {
                document.getDocumentInformation().setTitle(title);
                document.getDocumentInformation().setCreator(product);
                Flow flow = new Flow(document);
                flow.paragraph(title, new Style(20, Pen.TEXT, true));
                body.draw(flow);
                flow.finish(
                        header,
                        product + " · " + LocalDate.now(ZoneId.systemDefault()) + " · " + ExportData.RESEARCH_ONLY);
                document.save(out);
            }
        });
    }
}
