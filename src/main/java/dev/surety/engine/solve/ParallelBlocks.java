package dev.surety.engine.solve;

import java.util.stream.IntStream;

/** Splits a loop over the shared pool. The blocks depend on the size alone, so results never depend on the threads. */
final class ParallelBlocks {

    /** Less work than this is not worth handing to a thread. */
    private static final long WORK_PER_BLOCK = 20_000;

    /** Each block has buffers of its own. */
    private static final int MOST = 16;

    private final int size;
    private final int count;

    /**
     * Divides a loop into blocks, by how much work it has.
     *
     * @param work about how many entries one pass over the whole loop reads
     */
    ParallelBlocks(int size, long work) {
        this.size = size;
        this.count = (int) Math.max(1, Math.min(Math.min(MOST, size), work / WORK_PER_BLOCK));
    }

    ParallelBlocks atMost(int blocks) {
        return new ParallelBlocks(size, Math.min(count, blocks) * WORK_PER_BLOCK);
    }

    int count() {
        return count;
    }

    void run(Body body) {
        if (count == 1) {
            body.run(0, 0, size);
        } else {
            IntStream.range(0, count).parallel().forEach(block -> body.run(block, edge(block), edge(block + 1)));
        }
    }

    private int edge(int block) {
        return (int) ((long) size * block / count);
    }

    interface Body {
        void run(int block, int from, int to);
    }
}
