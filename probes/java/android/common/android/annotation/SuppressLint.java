package android.annotation;

/** A stand-in, so that code with this annotation compiles. */
public @interface SuppressLint {
  String[] value();
}
