import com.typesafe.config.*;
import java.io.*;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Reads one base64 HOCON text a line, and answers each with a line of JSON: {"data": ...} or {"error": ...}. */
public class Reference {
  /** Implements every kind of includer, since the library falls back to its own for a kind that is left out. */
  static class NoIncludes implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    public ConfigIncluder withFallback(ConfigIncluder fallback) { return this; }
    public ConfigObject include(ConfigIncludeContext context, String name) { return nothing(); }
    public ConfigObject includeFile(ConfigIncludeContext context, File file) { return nothing(); }
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) { return nothing(); }
    public ConfigObject includeResources(ConfigIncludeContext context, String name) { return nothing(); }
    private ConfigObject nothing() { return ConfigFactory.empty().root(); }
  }

  public static void main(String[] arguments) throws IOException {
    ConfigParseOptions options = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF).setIncluder(new NoIncludes());
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
    for (String line; (line = input.readLine()) != null; ) {
      String text = new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8);
      String stage = "parse";
      try {
        Config parsed = ConfigFactory.parseString(text, options);
        stage = "resolve";
        System.out.println("{\"data\":" + json(parsed.resolve(ConfigResolveOptions.noSystem()).root().unwrapped()) + "}");
      } catch (RuntimeException | StackOverflowError error) {
        System.out.println("{\"error\":" + json(error.getClass().getSimpleName()) + ",\"stage\":" + json(stage)
            + ",\"message\":" + json(String.valueOf(error.getMessage())) + "}");
      }
    }
  }

  /** Scalars are strings that start with their type, because JSON has neither 64-bit integers nor infinity. */
  static String json(Object value) {
    if (value instanceof Map) {
      StringJoiner object = new StringJoiner(",", "{", "}");
      ((Map<?, ?>) value).forEach((key, child) -> object.add(quote((String) key) + ":" + json(child)));
      return object.toString();
    }
    if (value instanceof List) {
      StringJoiner array = new StringJoiner(",", "[", "]");
      for (Object item : (List<?>) value) array.add(json(item));
      return array.toString();
    }
    if (value instanceof String) return quote("s" + value);
    if (value instanceof Number) return quote((value instanceof Double ? "f" : "i") + value);
    return String.valueOf(value);
  }

  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c < ' ' || c > '~' || c == '"' || c == '\\') quoted.append(String.format("\\u%04x", (int) c));
      else quoted.append(c);
    }
    return quoted.append('"').toString();
  }
}
