// Package jsontext writes strings as JSON.stringify does, where encoding/json escapes other characters.
package jsontext

import (
	"fmt"
	"strings"
)

// Quote gives a JSON string. A lone surrogate, which comes from the core as three bytes (WTF-8), is escaped.
func Quote(text string) string {
	var quoted strings.Builder
	quoted.WriteByte('"')
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch short := strings.IndexByte("\"\\\b\f\n\r\t", c); {
		case short >= 0:
			quoted.WriteByte('\\')
			quoted.WriteByte(`"\bfnrt`[short])
		case c < ' ':
			fmt.Fprintf(&quoted, `\u%04x`, c)
		case c == 0xED && i+2 < len(text) && text[i+1] >= 0xA0:
			fmt.Fprintf(&quoted, `\u%04x`, 0xD000|int(text[i+1]&0x3F)<<6|int(text[i+2]&0x3F))
			i += 2
		default:
			quoted.WriteByte(c)
		}
	}
	quoted.WriteByte('"')
	return quoted.String()
}
