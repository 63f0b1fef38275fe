import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;

/** Reads one text in Base64 per line with SnakeYAML, and prints its data, or why it is refused, as a line of JSON. */
class Read {
  static String json(Object value) {
    if (value == null || value instanceof Boolean || value instanceof Number) return String.valueOf(value);
    StringJoiner parts = value instanceof Map ? new StringJoiner(",", "{", "}") : new StringJoiner(",", "[", "]");
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, child) -> parts.add(json(key instanceof String ? key : "not a string: " + key) + ":" + json(child)));
    } else if (value instanceof List<?> list) {
      list.forEach(item -> parts.add(json(item)));
    } else {
      StringBuilder text = new StringBuilder("\"");
      for (char c : value.toString().toCharArray()) text.append(String.format("\\u%04x", (int) c));
      return text + "\"";
    }
    return parts.toString();
  }

  public static void main(String[] args) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      try {
        Object data = new Yaml().load(new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8));
        System.out.println(json(data));
      } catch (YAMLException | NumberFormatException refusal) {
        System.out.println(json("refused: " + refusal.getMessage()));
      }
    }
  }
}
