package instances

import (
	"bytes"
	"strings"
)

type lpKind int

const (
	lpEnd     lpKind = iota // of the text
	lpNumber                // without its sign
	lpWord                  // a name or a keyword
	lpSign                  // + or -
	lpCompare               // its text is <, > or =
	lpColon
	lpOther
)

type lpToken struct {
	kind lpKind
	text []byte
	line int
	// The token is the first of its line, or also stands in the first column.
	first, unindented bool
}

// An lpScanner cuts an LP file into tokens, and sees one token ahead.
type lpScanner struct {
	token, ahead lpToken

	text    []byte
	offset  int
	line    int
	comment func(line int, text string)
}

func (s *lpScanner) advance() { s.token, s.ahead = s.ahead, s.scan() }

// skipBlanks passes spaces and comments.
func (s *lpScanner) skipBlanks() {
	for s.offset < len(s.text) {
		switch rest := s.text[s.offset:]; {
		case rest[0] == '\n':
			s.line++
			s.offset++
		case rest[0] == '\\':
			comment, _, _ := bytes.Cut(rest, []byte{'\n'})
			s.comment(s.line, string(comment[1:]))
			s.offset += len(comment)
		case bytes.HasPrefix(rest, []byte("/*")):
			comment, after, _ := bytes.Cut(rest[2:], []byte("*/"))
			s.line += bytes.Count(comment, []byte{'\n'})
			s.offset = len(s.text) - len(after)
		case gap(rest) > 0:
			s.offset += gap(rest)
		default:
			return
		}
	}
}

func (s *lpScanner) scan() lpToken {
	s.skipBlanks()
	rest := s.text[s.offset:]
	if len(rest) == 0 {
		return lpToken{line: max(s.ahead.line, 1)}
	}
	token := lpToken{lpOther, rest[:1], s.line, s.line != s.ahead.line, s.offset == 0 || s.text[s.offset-1] == '\n'}
	switch b := rest[0]; {
	case b == '+' || b == '-':
		token.kind = lpSign
	case b == ':':
		token.kind = lpColon
	case b == '<' || b == '>' || b == '=':
		token.kind = lpCompare
		if len(rest) > 1 && rest[1] == '=' {
			s.offset++
		} else if len(rest) > 1 && b == '=' && (rest[1] == '<' || rest[1] == '>') {
			token.text = rest[1:2]
			s.offset++
		}
	case isDigit(b) || b == '.' && len(rest) > 1 && isDigit(rest[1]):
		token.kind, token.text = lpNumber, rest[:numberLength(rest)]
	case strings.IndexByte("[]^*/", b) < 0:
		end := 1
		for end < len(rest) && gap(rest[end:]) == 0 && strings.IndexByte(`\:+-<>=^*`, rest[end]) < 0 {
			end++
		}
		token.kind, token.text = lpWord, rest[:end]
	}
	s.offset += len(token.text)
	return token
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// numberLength takes in every point and comma, so that 1.2.3 and 2,5 are refused
// whole and not read as a number and a name.
func numberLength(text []byte) int {
	run := func(at int) int {
		for at < len(text) && (isDigit(text[at]) || text[at] == '.' || text[at] == ',') {
			at++
		}
		return at
	}
	end := run(0)
	if power := end + 1; power < len(text) && (text[end] == 'e' || text[end] == 'E') {
		if text[power] == '+' || text[power] == '-' {
			power++
		}
		if power < len(text) && isDigit(text[power]) {
			return run(power)
		}
	}
	return end
}
