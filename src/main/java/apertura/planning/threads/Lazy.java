package apertura.planning.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Numbered values, each made once, by the first thread that needs it. */
public final class Lazy<V> {
    private final List<AtomicReference<@Nullable V>> slots = new ArrayList<>();
    private final IntFunction<V> maker;

    public Lazy(int size, IntFunction<V> maker) {
        this.maker = maker;
        for (int i = 0; i < size; i++) {
            slots.add(new AtomicReference<>());
        }
    }

    public V get(int index) {
        AtomicReference<@Nullable V> slot = slots.get(index);
        synchronized (slot) {
            V value = peek(index);
            slot.set(value);
            return value;
        }
    }

    /** As {@link #get}, but a value made here is not kept. */
    public V peek(int index) {
        V value = slots.get(index).get();
        return value != null ? value : maker.apply(index);
    }
}
