package analysis

// These add what the lists of kljensen/snowball lack.
const (
	englishStops = `would could ought cannot won't shan't
		aren couldn didn doesn hadn hasn isn mustn shouldn wasn weren wouldn haven't`
	frenchStops  = `les ils elles cet cette ceci cela leurs a où dont quel quelle quels quelles si etre etait meme`
	spanishStops = `vosotros vosotras cuál cuáles quién quiénes cómo dónde cuándo mas si tambien segun según`
	russianStops = `это эта оно который которая которое которые также`
)

// These are articles, pronouns, prepositions, conjunctions, question words and
// auxiliary verbs, chosen by a language model. Words that are also common nouns
// are left out.
const (
	arabicStops = `في من إلى الى على عن مع حتى منذ بين عند لدى بعد قبل خلال و أو او ثم بل لكن أن ان إن لأن لان
		إذا اذا لو كما حيث لا لم لن ما ليس قد لقد سوف هل ماذا متى أين اين كيف كم لماذا أي اي
		هو هي هم هن هما أنا انا نحن أنت انت أنتم هذا هذه ذلك تلك هؤلاء هنا هناك الذي التي الذين
		كان كانت كانوا يكون تكون تم كل بعض غير أيضا ايضا له لها لهم به بها فيه فيها منه منها عليه عليها
		أنه انه أنها انها وهو وهي وفي ومن وقد ولا`

	danishStops = `en et den det de denne dette disse jeg du han hun vi i mig dig ham hende os jer dem sig man
		min mit mine din dit dine sin sit sine hans hendes dens dets vores jeres deres
		af efter for fra hos med mod om over på til ud under ved op ned ind uden mellem
		og eller men at da når hvis som end fordi så der her hvad hvem hvor hvordan hvorfor hvornår
		hvilken hvilket hvilke er var være været har havde have haft bliver blev blive blevet
		kan kunne skal skulle vil ville må ikke også kun jo nu alle alt nogle noget nogen meget`

	dutchStops = `de het een deze die dit dat ik jij je u hij zij ze wij we jullie mij me jou hem haar ons hen hun zich men
		mijn jouw uw zijn onze aan bij door in met na naar om onder op over te tegen tot tussen uit van voor zonder
		en of maar want dus als dan omdat toen terwijl er hier daar wat wie waar wanneer hoe waarom welk welke
		ben bent is was waren geweest heb hebt heeft hebben had hadden word wordt worden werd werden
		kan kunnen kon zal zullen zou zouden moet moeten wil niet geen ook nog al wel zo nu toch alle veel meer t s`

	finnishStops = `minä sinä hän me te he se ne tämä tuo nämä nuo minun sinun hänen meidän teidän heidän sen niiden
		tämän näiden minua sinua häntä sitä niitä tätä siinä siitä siihen sillä sille tässä tästä tähän
		joka jotka jonka joiden jota joita jossa joissa josta johon mikä mitkä minkä mitä missä mistä mihin
		kuka ketkä kenen milloin miksi miten kuinka ja tai vai sekä mutta vaan että jos kun koska kuin vaikka eli
		olen olet on olemme olette ovat oli olivat olla ollut olleet olisi ole en et ei emme ette eivät
		myös vain jo nyt niin kanssa mukaan jälkeen ennen yli itse kaikki`

	germanStops = `der die das des dem den ein eine einer eines einem einen kein keine keiner keinem keinen
		dieser diese dieses diesem diesen jener jene jenes jeder jede jedes jedem jeden alle allen aller alles
		ich du er sie es wir ihr mich dich sich uns euch mir dir ihm ihn ihnen man
		mein meine meiner meinem meinen dein deine sein seine seiner seines seinem seinen
		ihre ihrer ihres ihrem ihren unser unsere euer eure dessen deren denen
		an am ans auf aus bei beim bis durch für fuer gegen hinter in im ins mit nach neben ohne seit
		über ueber um unter von vom vor während wegen zu zum zur zwischen
		und oder aber denn sondern doch dass daß ob wenn weil als wie da damit sowie
		was wer wen wem wessen wo wann warum welche welcher welches welchem welchen
		bin bist ist sind seid war waren gewesen sei wäre habe hast hat haben hatte hatten hätte
		werde wird werden wurde wurden worden würde kann können konnte muss müssen soll sollen sollte will wollen
		nicht auch nur noch schon so sehr dann hier dort also`

	irishStops = `an na a mé tú sé sí sinn muid sibh siad é í iad mo do ár bhur seo sin siúd
		ag ar as chuig chun de den don faoi go gan i in sa san sna idir le leis ó roimh thar trí um
		agus is ach nó ná má dá mar nuair gur nach ní níor cad cé cá conas cathain
		tá bhí beidh bheith bhfuil raibh níl atá ba aige aici acu air ann gach aon d b m`

	italianStops = `il lo la i gli le l un uno una di a da in con su per tra fra d ad
		del dello della dei degli delle dell al allo alla ai agli alle all dal dallo dalla dai dagli dalle dall
		nel nello nella nei negli nelle nell sul sullo sulla sui sugli sulle sull col
		io tu lui lei noi voi loro esso essa essi mi ti si ci vi ne li me te sé c
		mio mia miei mie tuo tua tuoi tue suo sua suoi sue nostro nostra nostri nostre vostro vostra
		questo questa questi queste quest quello quella quelli quelle quel quell
		e ed o ma se che perché perche come quando dove chi cui quale quali qual quanto quanti
		sono è siamo siete era erano fu furono sia sarà essere ho hai ha abbiamo avete hanno aveva avevano avere
		non anche più piu già tutto tutti tutta tutte`

	portugueseStops = `o a os as um uma uns umas de em por para com sem sob sobre entre até ate desde
		do da dos das no na nos nas ao à aos às pelo pela pelos pelas num numa
		eu tu ele ela nós vós eles elas você vocês voce me te se lhe lhes dele dela deles delas
		meu minha meus minhas teu tua seu sua seus suas nosso nossa nossos nossas
		este esta estes estas isto esse essa esses essas isso aquele aquela aquilo neste nesta deste desta
		e ou mas nem que porque como quando onde quem qual quais quanto quantos
		sou é somos são sao era eram foi foram ser sido seja será está estão estava estar
		tem têm tinha ter há havia não nao também tambem já mais muito só`

	romanianStops = `un o unui unei niște cel cea cei cele al a ai ale lui
		eu tu el ea noi voi ei ele mă te se ne vă îl îi le își lor meu mea tău ta său sa sale săi nostru
		acest această acești aceste acesta aceasta acel acea asta
		de la în in din pe cu fără pentru prin spre sub peste între după dupa până despre dintre într dintr
		și şi si sau dar iar ori că ca să dacă daca deci ce cine care când cand unde cum cât câte
		sunt ești este e suntem era erau fost fi fie am are au avea va vor ar nu mai doar foarte tot toate s l i`

	tamilStops = `ஒரு இந்த அந்த எந்த இது அது எது இவை அவை நான் நீ நாம் நாங்கள் நீங்கள் அவன் அவள் அவர் அவர்கள் இவர்
		என் உன் தன் அதன் இதன் அவரது தனது மற்றும் அல்லது ஆனால் எனவே என்று என என்ற என்பது எனும் என்னும்
		என்ன ஏன் எங்கே எப்படி எப்போது யார் இங்கு அங்கு உள்ள உள்ளது உள்ளன ஆகும் இருந்து இருந்தது இருக்கும்
		இல்லை போது போன்ற பற்றி வரை மேலும் மிகவும் பல சில`

	turkishStops = `bir bu şu o bunlar şunlar onlar ben sen biz siz beni seni onu bunu bizi sizi bana sana ona buna
		benim senin onun bunun bizim sizin onların kendi ve veya ya yahut ile ama fakat ancak çünkü eğer ki de da hem
		ise için icin gibi kadar göre diye ne neden niçin nasıl nerede kim hangi kaç nedir mi mı mu mü
		değil degil idi olan olarak oldu olduğu olur en daha çok cok her hiç bazı tüm`
)
