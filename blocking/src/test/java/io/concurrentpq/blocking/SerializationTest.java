package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SerializationTest {

  /** Stored streams name this class and the next. */
  static final class Job implements Serializable {
    private static final long serialVersionUID = 1;

    final String name;
    long priority;
    BlockingPQ<Job> queue;

    Job(String name, long priority) {
      this.name = name;
      this.priority = priority;
    }
  }

  enum ByPriority implements Comparator<Job>, ToLongFunction<Job> {
    INSTANCE;

    @Override
    public int compare(Job a, Job b) {
      return Long.compare(a.priority, b.priority);
    }

    @Override
    public long applyAsLong(Job job) {
      return job.priority;
    }
  }

  /** What {@code format-1.ser} holds. That file must never be written again. */
  static List<BlockingPQ<Job>> sample() {
    List<BlockingPQ<Job>> queues = new ArrayList<>();
    for (BlockingPQ.Builder<Job> builder :
        List.of(
            BlockingPQ.<Job>comparing(ByPriority.INSTANCE),
            BlockingPQ.<Job>keyedBy(ByPriority.INSTANCE))) {
      BlockingPQ<Job> queue = builder.capacity(7).fifoTies().build();
      "abcdef".chars().forEach(name -> queue.add(new Job(Character.toString(name), name % 2)));
      queue.peek().queue = queue;
      queues.add(queue);
    }
    queues.get(1).peek().priority = 99;
    return queues;
  }

  @Test
  void aCopyHasTheSettingsTheTiesAndTheKeysAsFirstRead() throws Exception {
    assertIsSample(read(write(sample())));
  }

  @Test
  void format1StillOpens() throws Exception {
    try (InputStream stored = getClass().getResourceAsStream("format-1.ser")) {
      assertIsSample(read(stored.readAllBytes()));
    }
  }

  @Test
  void aLaterFormatIsRefusedByName() throws Exception {
    SerialForm<Integer> form = new SerialForm<>(new BlockingPQ<Integer>().monitor());
    var version = SerialForm.class.getDeclaredField("version");
    version.setAccessible(true);
    version.set(form, 2);
    assertTrue(
        assertThrows(InvalidObjectException.class, form::restore)
            .getMessage()
            .contains("format 2"));
  }

  private static void assertIsSample(List<BlockingPQ<Job>> queues) {
    assertEquals(2, queues.size());
    for (BlockingPQ<Job> queue : queues) {
      assertSame(queue, queue.peek().queue);
      queue.add(new Job("g", 0));
      assertEquals(0, queue.remainingCapacity());
      assertEquals(
          "bdfgace", Kind.drain(queue).stream().map(job -> job.name).collect(Collectors.joining()));
    }
  }

  static byte[] write(Object object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings("unchecked")
  private static List<BlockingPQ<Job>> read(byte[] bytes) throws Exception {
    return (List<BlockingPQ<Job>>)
        new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }
}
