package apertura.io.cerr;

import java.util.BitSet;

/** One of the scan's structures, with its number in planC, from 0, and its voxels as cube indices. */
record Outline(int number, String name, String uid, BitSet mask) {}
