import java.util.ArrayList;
import java.util.List;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Lists the titles in catalog.xml, as many tutorials would. It has their bug too. */
public class TitleHandler extends DefaultHandler {
    private final List<String> titles = new ArrayList<>();
    private boolean inTitle;
    private String title;

    @Override
    public void startElement(String uri, String localName, String qName, Attributes attributes) {
        if (qName.equals("title")) {
            inTitle = true;
        }
    }

    @Override
    public void characters(char[] ch, int start, int length) {
        if (inTitle) {
            title = new String(ch, start, length);
        }
    }

    @Override
    public void endElement(String uri, String localName, String qName) {
        if (qName.equals("title")) {
            inTitle = false;
            titles.add(title);
            System.out.println("Title: " + title);
        }
    }
}
