package xmltrace;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The static fields of a handler's classes, of the classes around them, and of those that began the parse. */
final class Statics {
  /** To read a field of one of these would run its static initializer. */
  private final List<Class<?>> uninitialized = new ArrayList<>();

  private final List<Members.Member> members = new ArrayList<>();
  private final Class<?> own;
  private final Object unsafe;
  private final Method shouldBeInitialized;

  /** The fields of {@code own}, which may be null, go without the name of their class. */
  Statics(Class<?> own) {
    this.own = own;
    Set<Class<?>> classes = new LinkedHashSet<>();
    for (Class<?> type = own; type != null; type = type.getSuperclass()) addWithOuter(type, classes);
    StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .forEach(frame -> addWithOuter(frame.getDeclaringClass(), classes));
    uninitialized.addAll(classes);
    try {
      Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
      Agent.open(type);
      unsafe = type.getMethod("getUnsafe").invoke(null);
      shouldBeInitialized = type.getMethod("shouldBeInitialized", Class.class);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("This JDK is not supported.", failure);
    }
  }

  /** The list only ever grows. */
  List<Members.Member> members() {
    for (int index = 0; index < uninitialized.size(); index++) {
      Class<?> type = uninitialized.get(index);
      if (!isInitialized(type)) continue;
      members.addAll(Members.staticsOf(type, type == own ? "" : Members.nameOf(type) + "."));
      uninitialized.remove(index--);
    }
    return members;
  }

  private static void addWithOuter(Class<?> inner, Set<Class<?>> classes) {
    for (Class<?> type = inner; type != null && Members.isUsers(type); type = type.getEnclosingClass()) {
      classes.add(type);
    }
  }

  private boolean isInitialized(Class<?> type) {
    try {
      return !(Boolean) shouldBeInitialized.invoke(unsafe, type);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
