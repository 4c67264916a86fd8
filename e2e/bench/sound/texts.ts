import { TEST_PHRASE } from '../../../shared/trials/sound-texts';

/** Besides the sentences of a trial, every voice says a word, the test phrase, numbers and a text that repeats itself. */
export const ENGLISH = [
  'No.',
  TEST_PHRASE,
  'Sure! Your order 4821 costs $19.50, and it ships on March 3. Is there anything else?',
  'Please take a seat, please take a seat. Okay, okay, the doctor will see you soon.',
];

/** A voice also says a sentence in its own language, if one is here under eSpeak's name for that language. */
export const NATIVE: Record<string, string> = {
  ar: 'صباح الخير، سيصل القطار بعد قليل. شكرا على انتظاركم.',
  cmn: '早上好，火车马上就要到站了。谢谢您的耐心等待。',
  de: 'Guten Morgen, der Zug kommt in wenigen Minuten. Danke für Ihre Geduld.',
  el: 'Καλημέρα, το τρένο φτάνει σε λίγα λεπτά. Ευχαριστούμε για την υπομονή σας.',
  es: 'Buenos días, el tren llegará en unos minutos. Gracias por su paciencia.',
  fi: 'Hyvää huomenta, juna saapuu muutaman minuutin kuluttua. Kiitos kärsivällisyydestä.',
  fr: 'Bonjour, le train arrive dans quelques minutes. Merci de votre patience.',
  he: 'בוקר טוב, הרכבת תגיע בעוד כמה דקות. תודה על הסבלנות.',
  hi: 'नमस्ते, गाड़ी कुछ ही मिनटों में आएगी। आपके धैर्य के लिए धन्यवाद।',
  it: 'Buongiorno, il treno arriva tra pochi minuti. Grazie per la pazienza.',
  ja: 'おはようございます。でんしゃは まもなく とうちゃくします。',
  ko: '안녕하세요, 기차가 곧 도착합니다. 기다려 주셔서 감사합니다.',
  pl: 'Dzień dobry, pociąg przyjedzie za kilka minut. Dziękujemy za cierpliwość.',
  pt: 'Bom dia, o comboio chega dentro de minutos. Obrigado pela paciência.',
  ru: 'Доброе утро, поезд прибудет через несколько минут. Спасибо за терпение.',
  th: 'สวัสดีครับ รถไฟจะมาถึงในอีกไม่กี่นาที',
  tr: 'Günaydın, tren birkaç dakika içinde gelecek. Sabrınız için teşekkürler.',
  vi: 'Xin chào, tàu sẽ đến trong vài phút nữa. Cảm ơn quý khách.',
  yue: '早晨，火車就快到站。多謝你嘅耐心等候。',
};
