package dev.surety.internal.format.rllib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Parses the few opcodes of Python's pickle that a NumPy array needs. Nothing is imported or called: a call is only written
 * down. Anything else ends in a runtime exception.
 */
final class Pickle {

    private static final Object MARK = new Object();
    private static final int MOST_OPCODES = 1000;

    private final ByteBuffer in;
    private final List<Object> stack = new ArrayList<>();
    private final Map<Integer, Object> memo = new HashMap<>();

    /**
     * Records a call that a pickle describes, without running it.
     *
     * @param state what the result was then given, if anything
     */
    record Call(String function, List<?> arguments, List<Object> state) {}

    private Pickle(byte[] bytes) {
        in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Tuples are lists, and both text and bytes are strings with one byte to a character. */
    static Object parse(byte[] bytes) {
        Pickle pickle = new Pickle(bytes);
        for (int count = 0; count < MOST_OPCODES; count++) {
            int opcode = pickle.unsigned();
            if (opcode == '.') {
                return pickle.pop();
            }
            pickle.run(opcode);
        }
        throw new IllegalArgumentException("The pickle holds more than an array.");
    }

    private void run(int opcode) {
        switch (opcode) {
            case 0x80 -> in.get(); // PROTO
            case 0x95 -> in.getLong(); // FRAME
            case '(' -> stack.add(MARK);
            case 'N' -> stack.add("None");
            case 0x88, 0x89 -> stack.add(opcode == 0x88);
            case 'K' -> stack.add(unsigned());
            case 'M' -> stack.add(Short.toUnsignedInt(in.getShort()));
            case 'J' -> stack.add(in.getInt());
            case 'C', 'U', 0x8c -> stack.add(string(unsigned()));
            case 'B', 'T', 'X' -> stack.add(string(in.getInt()));
            case 0x8e, 0x96 -> stack.add(string(Math.toIntExact(in.getLong())));
            case 'c' -> { // GLOBAL, whose module is of no interest
                line();
                stack.add(line());
            }
            case 0x93 -> stack.remove(stack.size() - 2); // STACK_GLOBAL, likewise
            case ')' -> stack.add(List.of());
            case 0x85, 0x86, 0x87 -> stack.add(popFrom(stack.size() - (opcode - 0x84)));
            case 't' -> {
                List<Object> tuple = popFrom(stack.lastIndexOf(MARK) + 1);
                stack.set(stack.size() - 1, tuple);
            }
            case 'R' -> {
                List<?> arguments = (List<?>) pop();
                stack.add(new Call((String) pop(), arguments, new ArrayList<>()));
            }
            case 'b' -> {
                List<?> state = (List<?>) pop();
                ((Call) top()).state().addAll(state);
            }
            case 0x94 -> memo.put(memo.size(), top());
            case 'q' -> memo.put(unsigned(), top());
            case 'h' -> stack.add(memo.getOrDefault(unsigned(), "None"));
            default -> throw new IllegalArgumentException("The pickle holds more than an array.");
        }
    }

    private int unsigned() {
        return Byte.toUnsignedInt(in.get());
    }

    private String string(int length) {
        if (length < 0 || length > in.remaining()) {
            throw new IllegalArgumentException("The pickle is cut off.");
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return new String(bytes, ISO_8859_1);
    }

    private String line() {
        StringBuilder text = new StringBuilder();
        for (int c = unsigned(); c != '\n'; c = unsigned()) {
            text.append((char) c);
        }
        return text.toString();
    }

    private Object top() {
        return stack.get(stack.size() - 1);
    }

    private Object pop() {
        return stack.remove(stack.size() - 1);
    }

    private List<Object> popFrom(int index) {
        List<Object> tail = stack.subList(index, stack.size());
        List<Object> tuple = List.copyOf(tail);
        tail.clear();
        return tuple;
    }
}
