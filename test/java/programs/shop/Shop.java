package shop;

import android.util.Log;
import java.util.*;
import java.util.logging.Logger;
import org.xml.sax.*;
import org.xml.sax.ext.DefaultHandler2;

class Shop {
  static int unused = Integer.parseInt("the outer class was initialized");

  private static class Items extends DefaultHandler2 {
    static int count;
    final List<Item> items = new ArrayList<>();
    final Map<String, Integer> tags = Collections.synchronizedMap(new HashMap<>());
    final Deque<String> open = new ArrayDeque<>();
    final StringBuilder text = new StringBuilder();
    final int[] total = {0};
    final List<String> touchy =
        Collections.unmodifiableList(
            new ArrayList<>(List.of("a")) {
              @Override
              public int size() {
                throw new AssertionError("size was called");
              }
            });

    private Items() {}

    @Override
    public void startElement(String uri, String localName, String qName, Attributes attributes) {
      tags.merge(qName, 1, Integer::sum);
      open.push(qName);
      text.setLength(0);
      if (qName.equals("log")) Logger.getGlobal().warning("logged " + attributes.getQName(0) + attributes.getValue(0));
      if (!qName.equals("item")) return;
      Item item = new Item();
      item.id = attributes.getValue(0);
      item.owner = this;
      items.add(item);
      count++;
    }

    @Override
    public void characters(char[] all, int start, int length) {
      text.append(all, start, length);
      if (open.peek().equals("all")) System.out.println(new String(all));
    }

    @Override
    public void endElement(String uri, String localName, String qName) {
      open.pop();
      if (qName.equals("name")) items.get(items.size() - 1).name = text.toString();
      if (qName.equals("price")) total[0] += Integer.parseInt(text.toString());
    }

    @Override
    public void comment(char[] all, int start, int length) {
      Log.d("Shop", new String(all, start, length));
    }
  }
}
