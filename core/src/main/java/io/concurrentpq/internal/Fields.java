package io.concurrentpq.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Looks up {@link VarHandle}s for static initialisers. */
public final class Fields {

  private Fields() {}

  /** Returns a handle on a field of the class that made the lookup. */
  public static VarHandle handle(MethodHandles.Lookup lookup, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(lookup.lookupClass(), name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no field " + name + " in " + lookup.lookupClass(), e);
    }
  }
}
