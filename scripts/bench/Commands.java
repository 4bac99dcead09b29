import java.io.File;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the commands of gl.xml. Usage: java Commands FILE print|collect */
public class Commands extends DefaultHandler {
  static class Command {
    String name;
    final List<String> parameters = new ArrayList<>();
  }

  private final boolean collects;
  private final List<Command> commands = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private Command current;

  Commands(boolean collects) {
    this.collects = collects;
  }

  @Override
  public void startElement(String uri, String localName, String qName, Attributes attributes) {
    if (qName.equals("proto")) current = new Command();
    text.setLength(0);
  }

  @Override
  public void characters(char[] ch, int start, int length) {
    if (current != null) text.append(ch, start, length);
  }

  @Override
  public void endElement(String uri, String localName, String qName) {
    if (current == null) return;
    if (qName.equals("name")) {
      if (current.name == null) current.name = text.toString();
      else current.parameters.add(text.toString());
    } else if (qName.equals("command")) {
      if (collects) commands.add(current);
      else System.out.println(current.name + current.parameters);
      current = null;
    }
  }

  public static void main(String[] args) throws Exception {
    Commands handler = new Commands(args[1].equals("collect"));
    SAXParserFactory.newInstance().newSAXParser().parse(new File(args[0]), handler);
    if (handler.collects) System.out.println(handler.commands.size() + " commands");
  }
}
