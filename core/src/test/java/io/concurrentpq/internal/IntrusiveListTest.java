package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IntrusiveListTest {
  private static final class Element extends IntrusiveList.Link<Element> {}

  @Test
  void behavesLikeAnArrayList() {
    Random random = new Random(1);
    List<Element> elements = Stream.generate(Element::new).limit(6).toList();
    IntrusiveList<Element> list = new IntrusiveList<>();
    List<Element> model = new ArrayList<>();
    for (int step = 0; step < 5_000; step++) {
      Element element = elements.get(random.nextInt(elements.size()));
      assertEquals(model.contains(element), list.contains(element));
      int action = random.nextInt(model.contains(element) ? 2 : 5);
      switch (action) {
        case 0 -> assertEquals(model.remove(element), list.remove(element));
        case 1 -> assertSame(model.isEmpty() ? null : model.remove(0), list.pollFirst());
        case 2 -> {
          list.addFirst(element);
          model.add(0, element);
        }
        case 3 -> {
          list.addLast(element);
          model.add(element);
        }
        default -> {
          int index = random.nextInt(model.size() + 1);
          list.addAfter(index == 0 ? null : model.get(index - 1), element);
          model.add(index, element);
        }
      }
      assertEquals(model.isEmpty(), list.isEmpty());
      assertEquals(model, Stream.iterate(list.first(), Objects::nonNull, Element::next).toList());
      List<Element> backwards =
          new ArrayList<>(
              Stream.iterate(list.last(), Objects::nonNull, Element::previous).toList());
      Collections.reverse(backwards);
      assertEquals(model, backwards);
    }
  }
}
