% English syllables. The "words" of a grammar can be any symbols, here
% phonemes.
%
%     grammarlang parse grammars/syllables.mg "s t r ɪ ŋ"
%     grammarlang parse grammars/syllables.mg --chars "æspɪn"
%
% The grammar says what could be an English word, not what is one: "blick"
% could, "bnick" could not.

% @start phonological_word

% @accept(1) s t r ɪ ŋ
% @accept(1) b l ɪ k
% @accept(1) æ n t
% @reject b n ɪ k
% @reject ŋ æ t
% @reject t l ɪ p
% @reject s t

% "aspen" can be divided before the s, after it, or after the p.
% @accept(3) æ s p ɪ n

phonological_word ---> syllable.
phonological_word ---> syllable, phonological_word.

syllable ---> onset, rhyme.
rhyme ---> nucleus, coda.

% The consonants before the vowel. [] is nothing at all, so there may be none.
onset ---> [].
onset ---> stop(_) ; fricative ; liquid ; [m] ; [n].
onset ---> cluster.
onset ---> [s], ([p] ; [t] ; [k]), ([] ; [r]).

% Any stop can come before r, but t and d cannot come before l.
cluster ---> stop(_), [r].
cluster ---> (stop(labial) ; stop(velar)), [l].

nucleus ---> [ɪ] ; [ɛ] ; [æ] ; [ʌ] ; [ə].

% The consonants after the vowel. A nasal is made in the same place as the
% stop that follows it.
coda ---> [].
coda ---> stop(_) ; fricative ; liquid ; nasal(_).
coda ---> nasal(Place), stop(Place).
coda ---> [s], ([p] ; [t] ; [k]).

stop(labial) ---> [p] ; [b].
stop(alveolar) ---> [t] ; [d].
stop(velar) ---> [k] ; [g].

nasal(labial) ---> [m].
nasal(alveolar) ---> [n].
nasal(velar) ---> [ŋ].

fricative ---> [f] ; [s] ; [ʃ] ; [θ].
liquid ---> [l] ; [r].

% Try: "splash" is s p l æ ʃ. Allow it, without allowing s t l æ ʃ.
