package apertura.io.hdf5;

import apertura.io.files.Faults;
import apertura.io.files.MappedChannel;
import apertura.io.files.MappedFile;
import apertura.io.files.NumberSource;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.links.SoftLink;
import io.jhdf.object.datatype.StringData;
import java.lang.reflect.Array;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A group or dataset. Absent and mistyped parts are refused by name, and no link leads out of the file. */
public final class HdfNode {
    private static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";

    private final MappedFile file;
    private final HdfFile hdf;
    private final Node node;
    private final String path;

    private HdfNode(MappedFile file, HdfFile hdf, Node node, String path) {
        this.file = file;
        this.hdf = hdf;
        this.node = node;
        this.path = path;
    }

    public static boolean isHdf5(MappedFile file) {
        for (long offset = 0; offset < file.size(); offset = Math.max(512, 2 * offset)) {
            if (file.hasAt(offset, SIGNATURE)) {
                return true;
            }
        }
        return false;
    }

    public static HdfNode root(MappedFile file) {
        // From a channel jHDF allocates whatever size a header declares, so it gets one only where no buffer holds the
        // file.
        HdfFile hdf = file.size() < Integer.MAX_VALUE
                ? HdfFile.fromByteBuffer(file.slice(0, file.size()))
                : new HdfFile(new MappedChannel(file), URI.create("file:/mapped"));
        long declared = hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
        if (declared > file.size()) {
            throw Faults.damaged("it has " + file.size() + " of its " + declared + " bytes");
        }
        return new HdfNode(file, hdf, hdf, "");
    }

    public boolean isGroup() {
        return node instanceof Group;
    }

    public boolean isCompound() {
        return dataset().isCompound();
    }

    public Set<String> childNames() {
        return node instanceof Group group ? group.getChildren().keySet() : Set.of();
    }

    public boolean has(String child) {
        return childNames().contains(child);
    }

    /** A child, or a deeper node when the names are joined by "/". */
    public HdfNode get(String names) {
        return get(names, 0);
    }

    private HdfNode get(String names, int linksFollowed) {
        HdfNode at = names.startsWith("/") ? new HdfNode(file, hdf, hdf, "") : this;
        for (String name : names.split("/", -1)) {
            at = name.isEmpty() ? at : at.child(name, linksFollowed);
        }
        return at;
    }

    private HdfNode child(String name, int linksFollowed) {
        Node child = node instanceof Group group ? group.getChildren().get(name) : null;
        if (child == null) {
            throw new BadInputException(path + "/" + name + " is missing");
        }
        if (child instanceof SoftLink link && linksFollowed < 4) {
            return get(link.getTargetPath(), linksFollowed + 1);
        }
        if (child instanceof Link) {
            throw new BadInputException(path + "/" + name
                    + " is a link to another file or to itself, which is never followed; store the data in this file");
        }
        return new HdfNode(file, hdf, child, path + "/" + name);
    }

    /** What an object reference points to. */
    public HdfNode atAddress(long address) {
        return new HdfNode(file, hdf, hdf.getNodeByAddress(address), path);
    }

    /** Slowest dimension first; a scalar has none. */
    public long[] shape() {
        return dataset().getDimensionsAsLong().clone();
    }

    /** The dataset's values, flat, read when asked for. Object references read as addresses. */
    public NumberSource numbers() {
        return stored();
    }

    HdfNumbers stored() {
        return new HdfNumbers(file, hdf, dataset(), path);
    }

    private Dataset dataset() {
        if (node instanceof Dataset dataset) {
            return dataset;
        }
        throw new BadInputException(path + " must be a dataset");
    }

    public boolean hasAttribute(String name) {
        return node.getAttribute(name) != null;
    }

    public String text(String name, String absent) {
        return hasAttribute(name) ? text(name) : absent;
    }

    public String text(String name) {
        Attribute attribute = attribute(name);
        if (attribute.isEmpty()) {
            return "";
        }
        if (attribute.getDataType() instanceof StringData type && attribute.getSize() == 1) {
            // h5py and MATLAB label fixed strings ASCII whatever they hold, so jHDF would garble accents.
            byte[] bytes = new byte[type.getSize()];
            attribute.getBuffer().duplicate().rewind().get(bytes);
            int length = 0;
            while (length < bytes.length && bytes[length] != 0) {
                length++;
            }
            String text = TextFiles.decode(Arrays.copyOf(bytes, length));
            return type.getPaddingType() == StringData.PaddingType.SPACE_PADDED ? text.stripTrailing() : text;
        }
        List<Object> values = values(attribute, 1);
        // An ID or a name may well have been written as a number.
        if (values.size() == 1) {
            return values.get(0).toString();
        }
        throw mistyped(name, "one string");
    }

    public double number(String name, double absent) {
        return hasAttribute(name) ? number(name) : absent;
    }

    public double number(String name) {
        return numbers(name, 1)[0];
    }

    public double[] numbers(String name, int count) {
        List<Object> values = values(attribute(name), count);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            if (values.size() != count || !(values.get(i) instanceof Number number)) {
                throw mistyped(name, count == 1 ? "one number" : count + " numbers");
            }
            numbers[i] = number.doubleValue();
        }
        return numbers;
    }

    public int[] integers(String name, int count) {
        double[] numbers = numbers(name, count);
        int[] integers = new int[count];
        for (int i = 0; i < count; i++) {
            integers[i] = (int) numbers[i];
            if (integers[i] != numbers[i]) {
                throw mistyped(name, "whole and at most " + Integer.MAX_VALUE + ", not " + Decimals.plain(numbers[i]));
            }
        }
        return integers;
    }

    private Attribute attribute(String name) {
        Attribute attribute = node.getAttribute(name);
        if (attribute == null) {
            throw new BadInputException(this + " lacks the attribute " + name);
        }
        return attribute;
    }

    private BadInputException mistyped(String name, String kind) {
        return new BadInputException("the attribute " + name + " of " + this + " must be " + kind);
    }

    /** None for an attribute that is longer than wanted, which is then not read. */
    private static List<Object> values(Attribute attribute, int most) {
        List<Object> values = new ArrayList<>();
        if (!attribute.isEmpty() && attribute.getSize() <= most) {
            flatten(attribute.getData(), values);
        }
        return values;
    }

    private static void flatten(Object data, List<Object> into) {
        if (!data.getClass().isArray()) {
            into.add(data);
            return;
        }
        for (int i = 0; i < Array.getLength(data); i++) {
            flatten(Array.get(data, i), into);
        }
    }

    @Override
    public String toString() {
        return path.isEmpty() ? "/" : path;
    }
}
