package xmltrace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What was last reported at one path. */
final class Node {
  static final Object NOTHING = new Object();

  final String path;

  /** The object that was there. It is only ever compared by identity. */
  Object object = NOTHING;

  /** As {@link Json#value} takes it. */
  Object shown = NOTHING;

  Shape shape;

  /** Nothing can change here while the object stays the same. */
  boolean isFixed;

  /** For an entry of a table. */
  Object key;

  Node size;
  final List<Node> members = new ArrayList<>(0);

  /** In the collection's order. Null for an entry that was never looked at. */
  List<Node> entries = new ArrayList<>(0);

  Node(String path) {
    this.path = path;
  }

  Node member(int index, String name) {
    if (index == members.size()) members.add(new Node(path.isEmpty() ? name : path + "." + name));
    return members.get(index);
  }

  Map<String, Node> entriesByPath() {
    Map<String, Node> byPath = new HashMap<>();
    for (Node entry : entries) byPath.put(entry.path, entry);
    return byPath;
  }

  /** Forgets all that lies below, and adds the paths to {@code gone}. */
  void empty(Json gone) {
    if (size != null) gone.value(size.path);
    size = null;
    for (Node member : members) gone.value(member.path);
    members.clear();
    keepEntries(0, gone);
  }

  void keepEntries(int count, Json gone) {
    while (entries.size() > count) {
      Node entry = entries.remove(entries.size() - 1);
      if (entry != null) gone.value(entry.path);
    }
  }
}
