package apertura.io.goals;

import apertura.io.files.Limits;
import apertura.io.files.MappedFile;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFCell;

/** Turns an Excel workbook into text with tabs, a line for each row. */
public final class Workbooks {
    private static final int MOST_ROWS = 20_000;
    private static final int MOST_COLUMNS = 200;
    private static final Pattern SHOWN_UNIT = Pattern.compile("(?i)%|c?gy|cc|cm[3³]");

    private Workbooks() {}

    /** An .xlsx is a zip archive with a workbook's parts, which a zip names in clear; an .xls has its own signature. */
    public static boolean recognises(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        MappedFile file = MappedFile.open(path);
        return file.size() <= Limits.MAX_TEXT_BYTES
                && (file.hasAt(0, "\u00d0\u00cf\u0011\u00e0")
                        || (file.hasAt(0, "PK")
                                && StandardCharsets.ISO_8859_1
                                        .decode(file.slice(0, file.size()))
                                        .toString()
                                        .contains("xl/workbook")));
    }

    /** The text of each visible sheet, by its name. */
    public static Map<String, String> sheets(Path path) throws IOException {
        Map<String, String> sheets = new LinkedHashMap<>();
        try (Workbook book = WorkbookFactory.create(path.toFile(), null, true)) {
            for (int s = 0; s < book.getNumberOfSheets(); s++) {
                if (book.getSheetVisibility(s) == SheetVisibility.VISIBLE) {
                    sheets.put(book.getSheetName(s), text(book.getSheetAt(s)));
                }
            }
        } catch (EncryptedDocumentException e) {
            throw new BadInputException("the workbook has a password; save it without one", e);
        }
        return sheets;
    }

    /** Of the one visible sheet that has a table's headings or, failing that, goals. */
    static String text(Path path) throws IOException {
        Map<String, String> sheets = sheets(path);
        List<String> found = sheets.keySet().stream()
                .filter(name -> holdsGoals(sheets.getOrDefault(name, "")))
                .toList();
        if (found.size() > 1) {
            throw new BadInputException("several sheets hold goals ("
                    + found.stream().map(Spelling::quote).collect(Collectors.joining(", "))
                    + "); hide or remove all but one");
        }
        return found.isEmpty()
                ? sheets.values().stream()
                        .filter(text -> !text.isBlank())
                        .findFirst()
                        .orElse("")
                : sheets.getOrDefault(found.get(0), "");
    }

    private static boolean holdsGoals(String text) {
        return GoalSheet.hasHeadings(text) || text.lines().anyMatch(GoalLines::fits);
    }

    private static String text(Sheet sheet) {
        Map<Integer, TreeMap<Integer, String>> rows = new HashMap<>();
        int last = -1;
        for (Row row : sheet) {
            for (Cell cell : row) {
                String text = Spelling.tidy(text(cell));
                if (!text.isEmpty() && cell.getColumnIndex() < MOST_COLUMNS) {
                    last = Limits.count(Math.max(last, cell.getRowIndex()), MOST_ROWS, "rows");
                    rows.computeIfAbsent(cell.getRowIndex(), r -> new TreeMap<>())
                            .put(cell.getColumnIndex(), text);
                }
            }
        }
        // A cell that is merged downwards holds for each of its rows that has anything else.
        for (CellRangeAddress merged : sheet.getMergedRegions()) {
            String text =
                    rows.getOrDefault(merged.getFirstRow(), new TreeMap<>()).get(merged.getFirstColumn());
            for (int r = merged.getFirstRow() + 1; text != null && r <= Math.min(last, merged.getLastRow()); r++) {
                rows.getOrDefault(r, new TreeMap<>()).put(merged.getFirstColumn(), text);
            }
        }
        int width = rows.values().stream().mapToInt(TreeMap::lastKey).max().orElse(-1) + 1;
        StringBuilder text = new StringBuilder();
        for (int r = 0; r <= last; r++) {
            Map<Integer, String> row = rows.getOrDefault(r, new TreeMap<>());
            text.append(IntStream.range(0, width)
                            .mapToObj(c -> row.getOrDefault(c, ""))
                            .map(cell -> width > 1 && cell.startsWith("\"")
                                    ? "\"" + cell.replace("\"", "\"\"") + "\""
                                    : cell)
                            .collect(Collectors.joining("\t")))
                    .append('\n');
        }
        return text.toString();
    }

    /** A number keeps all its digits, and the unit that its format shows. */
    private static String text(Cell cell) {
        CellType type = cell.getCellType() == CellType.FORMULA ? cell.getCachedFormulaResultType() : cell.getCellType();
        if (type != CellType.NUMERIC) {
            return type == CellType.STRING ? cell.getStringCellValue() : type == CellType.ERROR ? "(error)" : "";
        }
        if (cell.getCellType() == CellType.FORMULA
                && cell instanceof XSSFCell stored
                && Objects.toString(stored.getRawValue(), "").isEmpty()) {
            return "(not calculated)";
        }
        String format = cell.getCellStyle() == null
                ? ""
                : Objects.toString(cell.getCellStyle().getDataFormatString(), "");
        if (!format.isEmpty() && DateUtil.isCellDateFormatted(cell)) {
            return "(a date)";
        }
        boolean scaled = format.replaceAll("\"[^\"]*\"|\\\\.", "").contains("%");
        Matcher unit = SHOWN_UNIT.matcher(format.replace("\\", ""));
        return Decimals.plain(cell.getNumericCellValue() * (scaled ? 100 : 1)) + (unit.find() ? unit.group() : "");
    }
}
