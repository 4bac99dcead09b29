package shop;

class Item {
  String id;
  String name;
  Object owner;

  @Override
  public String toString() {
    throw new AssertionError("toString was called");
  }

  @Override
  public int hashCode() {
    throw new AssertionError("hashCode was called");
  }

  @Override
  public boolean equals(Object other) {
    throw new AssertionError("equals was called");
  }
}
