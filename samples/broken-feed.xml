<?xml version="1.0" encoding="UTF-8"?>
<!-- Five faults. Hover a squiggle for its cause, and press Ctrl+. for a fix. -->
<rss version="2.0">
  <channel>
    <title>Harbour news</title>
    <link>https://example.com/news?lang=en&page=1</link>
    <item>
      <title>Ferry times change&nbsp;in May</title>
      <guid isPermaLink=false>news-101</guid>
    </item>
    <item>
      <title>New crane arrives</titel>
      <category>Works
      <guid isPermaLink="false">news-102</guid>
    </item>
  </channel>
</rss>
