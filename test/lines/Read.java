import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Reads one text in Base64 per line, and prints its properties as a line of JSON, or null if it is refused. */
class Read {
  static String quoted(Object text) {
    StringBuilder json = new StringBuilder("\"");
    for (char c : text.toString().toCharArray()) json.append(String.format("\\u%04x", (int) c));
    return json + "\"";
  }

  public static void main(String[] args) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8)));
      } catch (IllegalArgumentException malformed) {
        System.out.println("null");
        continue;
      }
      StringJoiner json = new StringJoiner(",", "{", "}");
      properties.forEach((key, value) -> json.add(quoted(key) + ":" + quoted(value)));
      System.out.println(json);
    }
  }
}
