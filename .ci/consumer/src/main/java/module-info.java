module consumer {
  requires io.concurrentpq.bgpq;
  requires io.concurrentpq.blocking;
  requires io.concurrentpq.champ;
  requires io.concurrentpq.fair;
  requires io.concurrentpq.partition;
  requires io.concurrentpq.skiplist;
  requires io.concurrentpq.testing;
  requires io.concurrentpq.worklist;
  // Static, because jlink cannot put jars without descriptors, such as these, into an image.
  requires static io.concurrentpq.spring;
  requires static reactor.blockhound;
}
