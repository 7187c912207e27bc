package consumer;

import reactor.blockhound.BlockHound;

/**
 * Installs BlockHound, which loads the library's integration by name, and then runs {@link Main}.
 */
public final class WithBlockHound {

  public static void main(String[] args) throws Exception {
    BlockHound.install();
    Main.main(args);
  }
}
