package io.covey.netty.internal.hessian;

/** Takes the reading of a body back to an earlier place, so that a part can be read again. */
final class Rewind {
  /** Parts within parts may each be read twice, which would otherwise multiply without bound. */
  private static final int TIMES_THE_BODY = 8;

  private final WireInput in;
  private final Definitions definitions;
  private final BackReferences references;

  private long bytesAgain;

  record Mark(int position, int unclaimed, int classes, int types, int objects, int postponed) {}

  Rewind(WireInput in, Definitions definitions, BackReferences references) {
    this.in = in;
    this.definitions = definitions;
    this.references = references;
  }

  Mark mark() {
    return new Mark(
        in.position(),
        in.unclaimed(),
        definitions.classCount(),
        definitions.typeCount(),
        references.count(),
        references.postponedCount());
  }

  /** Returns false, and does nothing, if too much has been read again already. */
  boolean to(Mark mark) {
    bytesAgain += in.position() - mark.position();
    if (bytesAgain > (long) TIMES_THE_BODY * in.length()) {
      return false;
    }
    in.moveTo(mark.position(), mark.unclaimed());
    definitions.keepOnly(mark.classes(), mark.types());
    references.keepOnly(mark.objects(), mark.postponed());
    return true;
  }
}
