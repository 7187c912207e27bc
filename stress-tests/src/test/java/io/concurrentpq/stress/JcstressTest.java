package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Rounds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.infra.runners.TestList;

/** Runs every jcstress test, which covers the memory ordering that Lincheck assumes away. */
class JcstressTest {

  @Test
  void everyTestRunsAndSeesOnlyAcceptableOutcomes() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "two actors need two processors");
    Path folder = Files.createDirectories(Path.of("target", "jcstress"));
    // One JVM configuration, where the default is dozens: C2, with its scheduling shuffled.
    String output =
        Jvm.run(
            folder,
            List.of(),
            "org.openjdk.jcstress.Main",
            "-v",
            "-f",
            "1",
            "-fsm",
            "1",
            "-sc",
            "false",
            "-af",
            "NONE",
            "-pth",
            "false",
            "-iters",
            "" + Rounds.of(1, 3),
            "-time",
            "" + Rounds.of(500, 3000),
            // A fork runs whole epochs, which at the usual 40 strides take longer than that time.
            "-strideCount",
            "" + Rounds.of(4, 40),
            "-jvmArgs",
            "-XX:+UnlockDiagnosticVMOptions -XX:+StressLCM -XX:+StressGCM");
    Files.writeString(folder.resolve("output.txt"), output);
    assertFalse(TestList.tests().isEmpty());
    // jcstress skips a test that it cannot schedule, and still passes.
    for (String test : TestList.tests()) {
      assertTrue(output.contains("[OK] " + test), test + " did not pass:\n" + output);
    }
  }
}
