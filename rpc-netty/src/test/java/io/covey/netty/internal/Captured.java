package io.covey.netty.internal;

/** Bytes as Apache Dubbo puts them on the wire. */
final class Captured {
  /** {@code demo.Greeter.hi("Ann")} from application web33, with a timeout of 1000. */
  static final String REQUEST_BODY =
      """
      05 322e302e32  0c 64656d6f2e47726565746572  05 302e302e30  02 6869
      12 4c6a6176612f6c616e672f537472696e673b  03 416e6e  48
      04 70617468  0c 64656d6f2e47726565746572
      12 72656d6f74652e6170706c69636174696f6e  05 7765623333
      09 696e74657266616365  0c 64656d6f2e47726565746572
      07 76657273696f6e  05 302e302e30  07 74696d656f7574  04 31303030  5a
      """;

  static final String REQUEST = "dabb c2 00 fff99e7d017cc6b2 00000092" + REQUEST_BODY;
  static final String REPLY_BODY = "94 06 686920416e6e 48 05 647562626f 05 322e302e32 5a";
  static final String REPLY = "dabb 02 14 fff99e7d017cc6b2 00000016" + REPLY_BODY;
  static final String HEARTBEAT = "dabb e2 00 0000000000000007 00000001 4e";
  static final String HEARTBEAT_REPLY = "dabb 22 14 0000000000000007 00000001 4e";
  static final String READ_ONLY = "dabb a2 00 b5bc1cf751afdd7a 00000002 0152";
  static final String READ_ONLY_FASTJSON = "dabb b7 00 7b74590929b22eb4 00000006 00000002 4a52";

  private Captured() {}
}
