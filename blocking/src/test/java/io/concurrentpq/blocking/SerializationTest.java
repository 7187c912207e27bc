package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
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
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  /** Stored streams name this class too. A job's weight is its priority, and its id its initial. */
  @SuppressWarnings("overloads")
  enum ByLetter implements ToLongFunction<Job>, Function<Job, Character>, Consumer<Job> {
    INSTANCE;

    @Override
    public long applyAsLong(Job job) {
      return job.priority;
    }

    @Override
    public Character apply(Job job) {
      return job.name.charAt(0);
    }

    @Override
    public void accept(Job evicted) {
      evicted.priority = -1;
    }
  }

  /** And this one. */
  enum Joined implements BinaryOperator<Job> {
    INSTANCE;

    @Override
    public Job apply(Job queued, Job offered) {
      return new Job(queued.name + offered.name, queued.priority);
    }
  }

  /** What {@code format-2.ser} holds. That file must never be written again either. */
  static List<BlockingPQ<Job>> sampleWithOptions() {
    List<BlockingPQ<Job>> queues = new ArrayList<>(sample());
    queues.get(0).setCapacity(2);
    queues.get(0).close();
    queues.set(
        1,
        BlockingPQ.keyedBy(ByPriority.INSTANCE)
            .maximumWeight(10, ByLetter.INSTANCE)
            .evicting(ByLetter.INSTANCE)
            .distinctBy(ByLetter.INSTANCE, Joined.INSTANCE)
            .build());
    queues.get(1).addAll(List.of(new Job("a", 2), new Job("b", 6)));
    queues.get(1).peekLast().priority = 0;
    return queues;
  }

  @Test
  void aCopyHasTheOptionsAndSoHasFormat2() throws Exception {
    try (InputStream stored = getClass().getResourceAsStream("format-2.ser")) {
      for (byte[] bytes : List.of(write(sampleWithOptions()), stored.readAllBytes())) {
        List<BlockingPQ<Job>> queues = read(bytes);
        assertTrue(queues.get(0).isClosed());
        assertEquals(
            List.of(6, 0), List.of(queues.get(0).size(), queues.get(0).remainingCapacity()));
        BlockingPQ<Job> queue = queues.get(1);
        assertEquals(8, queue.weight());
        Job victim = queue.getById('b');
        queue.addAll(List.of(new Job("a", 9), new Job("c", 3)));
        assertEquals(-1, victim.priority);
        assertEquals(List.of("aa", "c"), Kind.drain(queue).stream().map(job -> job.name).toList());
      }
    }
  }

  @Test
  void aCycleOpensWholeFromEachOfItsElements() throws Exception {
    for (BlockingPQ.Builder<Job> builder :
        List.of(
            BlockingPQ.<Job>comparing(ByPriority.INSTANCE),
            BlockingPQ.<Job>keyedBy(ByPriority.INSTANCE))) {
      for (boolean ids : new boolean[] {false, true}) {
        BlockingPQ<Job> queue = (ids ? builder.distinctBy(ByLetter.INSTANCE) : builder).build();
        queue.addAll(List.of(new Job("c", 3), new Job("a", 1), new Job("b", 2)));
        queue.forEach(job -> job.queue = queue);
        for (Job job : queue) {
          Job copy = read(write(job));
          assertTrue(!ids || copy.queue.getById(job.name.charAt(0)) == copy);
          assertEquals(
              List.of("a", "b", "c"), Kind.drain(copy.queue).stream().map(j -> j.name).toList());
        }
      }
    }
  }

  /** Orders its queue, reading it meanwhile, and uses it before the stream has ended. */
  static final class Owner implements Serializable, Comparator<Integer> {
    private static final long serialVersionUID = 1;

    final BlockingPQ<Integer> queue = new BlockingPQ<>(1, this);
    transient int sizeSeen;

    @Override
    public int compare(Integer a, Integer b) {
      assertTrue(queue.size() <= 1000);
      return b - a;
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      Threads.run(2, index -> assertEquals(999, queue.peek()));
      sizeSeen = queue.size();
    }
  }

  @Test
  void anOwnerMayUseItsQueueWhileItIsBeingRead() throws Exception {
    Owner owner = new Owner();
    IntStream.range(0, 1000).forEach(owner.queue::add);
    Owner copy = read(write(owner));
    assertEquals(1000, copy.sizeSeen);
    assertEquals(Kind.drain(owner.queue), Kind.drain(copy.queue));
  }

  @Test
  void aDamagedFormIsRefused() throws Exception {
    for (Map.Entry<String, Object> damage :
        List.<Map.Entry<String, Object>>of(
            Map.entry("weights", new long[] {2}),
            Map.entry("weights", new long[] {-2, 6}),
            Map.entry("maximumWeight", 7L),
            Map.entry("keys", new long[1]),
            Map.entry("elements", new Object[2]),
            Map.entry("capacity", 0),
            Map.entry("version", 0))) {
      SerialForm<Job> form = new SerialForm<>(sampleWithOptions().get(1).enter());
      var field = SerialForm.class.getDeclaredField(damage.getKey());
      field.setAccessible(true);
      field.set(form, damage.getValue());
      assertThrows(InvalidObjectException.class, form::restore, damage.getKey());
    }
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
    SerialForm<Integer> form = new SerialForm<>(new BlockingPQ<Integer>().enter());
    var version = SerialForm.class.getDeclaredField("version");
    version.setAccessible(true);
    version.set(form, 3);
    assertTrue(
        assertThrows(InvalidObjectException.class, form::restore)
            .getMessage()
            .contains("format 3"));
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

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T read(byte[] bytes) throws Exception {
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }
}
