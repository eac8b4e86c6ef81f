// Strings: building, scanning, slicing and searching. ES5.

function runLengths(text) {
  var encoded = "";
  for (var start = 0, end = 0; start < text.length; start = end) {
    while (end < text.length && text[end] === text[start]) end++;
    encoded += String(end - start) + text.charAt(start);
  }
  return encoded;
}

function hash(text) {
  var value = 0;
  for (var i = 0; i < text.length; i++) value = (value * 31 + text.charCodeAt(i)) | 0;
  return value;
}

function kernel(seed) {
  var total = 0;
  for (var round = 0; round < 20; round++) {
    var text = "0" + (seed + round);
    while (text.length < 6000) text = runLengths(text);
    var words = text.replace(/11/g, " a").split(" ");
    for (var i = 0; i < words.length; i++) total ^= hash(words[i].toUpperCase().slice(1)) + words[i].indexOf("3");
  }
  return total;
}
